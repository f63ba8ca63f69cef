"""The parts that help to choose a method."""
from math import log

from .timing import WAVE, Run, in_turn, job, paper, seconds, table


def error_of(run: Run) -> float:
    return max(run["error_plus"], run["error_minus"])


def time_to_reach(error: float, coarse: Run, fine: Run) -> float:
    """On the straight line, in logarithms, through two runs."""
    share = log(error / error_of(coarse)) / log(error_of(fine) / error_of(coarse))
    return float(coarse.wall * (fine.wall / coarse.wall) ** share)


def schemes() -> str:
    rows = []
    for scheme in "pim", "monolithic", "bdf2":
        coarse, fine = (paper(f"{WAVE} --boundary averaged --scheme {scheme} --n {n}")
                        for n in (32, 64))
        rows.append([scheme, seconds(fine.wall / fine["steps"]), fine.memory,
                     f"{fine['iterations']:.2f}", f"{error_of(fine):.2e}",
                     f"{error_of(coarse):.2e}", seconds(time_to_reach(3e-3, coarse, fine))])
    header = "scheme|time per step|memory|sweeps a step|error|error at n = 32|time to 0.003"
    return f"""### The three schemes

The wave at n = 64 with averaged boundary values, and errors at whole steps. The time to the error
0.003 is interpolated between n = 32 and 64.

{table(header, rows)}"""


def ratios() -> str:
    rows = []
    for nu, nu_m in (1, 1), (0.1, 1), (1, 0.01), (0.01, 1), (1e-4, 1), (1e-6, 1):
        wave = f"wave --mesh structured --n 12 --max-iterations 2000 --nu {nu} --nu-m {nu_m} --"
        flags = "scheme pim", "acceleration anderson", "nonlinear newton", "nonlinear auto"
        pim, anderson, newton, auto = runs = in_turn([job(wave + flag) for flag in flags], 5)
        rows.append([nu, nu_m, *(f"{run['iterations']:.1f} in {run.time}" for run in runs),
                     f"{auto.wall / min(pim.wall, anderson.wall, newton.wall):.2f}",
                     *(f"{abs(error_of(run) / error_of(newton) - 1):.0e}"
                       for run in (pim, anderson, auto))])
    header = ("ν|νₘ|PIM|with Anderson|Newton|auto|auto over the fastest|PIM's error off by|"
              "Anderson's|auto's")
    return f"""### When ν and νₘ are far apart

The structured wave at n = 12: sweeps a step, with at most 2000 allowed, and the median time of five
runs. PIM and Anderson stop on the paper's rule (6). The last columns compare each run's error with
that of Newton's method.

{table(header, rows)}"""


def adaptive() -> str:
    direct, reuse = (paper(f"lindberg --n 32 --solver {solver}") for solver in ("direct", "reuse"))
    rows = [[run.row["solver"], run.time, run.row["steps"], run.row["rejected"], run.iterates,
             run.row["factorizations"], f"{run['energy_error']:.5g}"] for run in (direct, reuse)]
    return f"""### Adaptive steps

Lindberg at n = 32, where τ keeps changing. `reuse` is {direct.wall / reuse.wall:.1f} times faster.

{table("solver|time|steps|rejected|iterates|factorisations|final energy error", rows)}"""
