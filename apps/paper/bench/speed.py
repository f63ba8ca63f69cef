"""How long a user waits for a run, a page or the build, and why."""
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from .timing import WAVE, Run, case, in_turn, job, paper, seconds, table, timed


def build(folder: Path) -> str:
    scratch = folder / "scratch"
    shutil.rmtree(scratch, ignore_errors=True)
    make = partial(timed, "env", "-u", "MAKEFLAGS", "make", f"BUILD={scratch}")
    tables, rest = make("tables", "N=32"), make()
    (scratch / "obj/mhd/forms.o").unlink()
    again = make()
    shutil.rmtree(scratch)
    return f"""### Building

From a clean tree `make tables N=32` took {tables.time}. `make` then took {rest.time} for the other
programs. Compiling `mhd/forms.cpp` again and linking them all took {again.time}.
"""


def shares(run: Run) -> list[str]:
    """Of all the threads' time."""
    spent = [run["seconds_" + name] / (run.wall * run["threads"])
             for name in ("assembly", "factorising", "triangular", "residuals")]
    return [f"{share:.0%}" for share in spent + [1 - sum(spent)]]


def split() -> str:
    wave = WAVE + " --n 64 --solver "
    alone = job(wave + "reuse --threads 1")

    def two_copies() -> Run:
        with ThreadPoolExecutor() as pool:
            other = pool.submit(alone)
            return Run((alone().wall + other.result().wall) / 2, 0)

    direct = paper(wave + "direct --threads 2")
    one, two, copies = in_turn([alone, job(wave + "reuse --threads 2"), two_copies], 5)
    rows = [[run.row["solver"], run.row["threads"], run.time,
             "" if run is direct else f"{run.span[0]:.3g} to {seconds(run.span[1])}", run.iterates,
             run.row["factorizations"], run.row["triangular_solves"], *shares(run)]
            for run in (direct, one, two)]
    header = ("solver|threads|time|range|iterates|factorisations|solves|assembly|factorising|"
              "triangular|residuals|the rest")
    return f"""### Where the gain comes from

The wave at n = 64. `direct` runs once, and the times of `reuse` are medians of five, taken in turn.
The shares are of all the threads' time, so the rest holds waiting, besides norms and errors.

{table(header, rows)}
The second thread gains {one.wall / two.wall:.2f}. Two separate one-thread runs, side by side, took
{copies.time} each. So when nothing is shared and neither waits, this machine's second core gives
{2 * one.wall / copies.wall:.2f}.

A triangular solve reads {two["triangular_bytes"] / two["triangular_solves"] / 1e6:.0f} MB, at
{two["triangular_bytes"] / two["seconds_triangular"] / 1e9:.1f} GB/s on each thread.
"""


def scaling() -> str:
    rows = []
    growth = []
    for scheme in "pim", "monolithic":
        small, large = runs = in_turn(
            [job(f"{WAVE} --scheme {scheme} --n {n} --stop-after 40") for n in (40, 128)], 3)
        rows += [[scheme, run.row["n"], run.row["triangles"], seconds(run.wall / 40),
                  f"{run['iterations']:.2f}", run.memory, f"{run['estimated_bytes'] / 1e6:.0f} MB"]
                 for run in runs]
        growth.append(f"With `{scheme}`, {large['triangles'] / small['triangles']:.1f} times the "
                      f"triangles take {large.wall / small.wall:.1f} times the time a step, and "
                      f"{large.peak_bytes / small.peak_bytes:.1f} times the memory.\n")
    return f"""### Growth with n

The first 40 steps of the wave, with the start. The times are medians of three.

{table("scheme|n|triangles|time a step|sweeps a step|memory|estimate", rows)}
{"".join(growth)}"""


def large() -> str:
    try:
        run = paper(WAVE + " --n 400 --stop-after 2")
    except SystemExit:
        return "### A large mesh\n\nTwo steps at n = 400 did not run on this machine.\n"
    return f"""### A large mesh

Two steps at n = 400, with {run.row["unknowns"]} unknowns a field, took {run.time} and {run.memory}.
The estimate was {run["estimated_bytes"] / 1e6:.0f} MB.
"""


def busy() -> str:
    rows = []
    for loops in 0, 1, 4:
        others = [subprocess.Popen(["sh", "-c", "while kill -0 $PPID; do :; done"])
                  for _ in range(loops)]
        for n, rounds in (8, 31), (32, 3):
            flags = "--threads 1", "--threads 2", ""
            runs = in_turn([job(f"wave --n {n} {flag}") for flag in flags], rounds)
            rows.append([loops, n, *(run.time for run in runs),
                         f"{runs[2].wall / runs[0].wall:.2f}"])
        for other in others:
            other.kill()
            other.wait()
    return f"""### On busy cores

The wave beside other programs that never rest. Medians of three runs, but of 31 for the tiny one,
whose time on busy cores varies twofold.

{table("busy loops|n|one thread|two threads|default|default over one", rows)}"""


def pages(folder: Path) -> str:
    rows = []
    for name in "hartmann", "hunt", "onset", "helical", "turbulence":
        text = timed("elsa", "example", name).output
        bare, with_page = case(folder, text, "--no-pictures"), case(folder, text)
        files = [folder / "run/index.html", *(folder / "run/elsa-pictures").iterdir()]
        rows.append([name, bare.time, with_page.time, seconds(1.25 * bare.wall + 1),
                     f"{sum(file.stat().st_size for file in files) / 1e6:.1f} MB"])
    return f"""### What a page costs

Examples once without pictures and once with. It may take a quarter longer, and one second.

{table("example|no pictures|with its page|allowed|size of the page", rows)}"""
