"""The paper's method in FreeFem++ and in FEniCSx."""
from dataclasses import replace

from .timing import WAVE, Run, in_turn, job, paper, seconds, table, timed

GOALS = {"FreeFem++": 100, "FEniCSx": 6}  # on the wave


def peer(command: str, first: str) -> Run:
    """Its last line begins with `first`, and has each figure after its name."""
    run = timed("env", "OPENBLAS_NUM_THREADS=1", *command.split())  # more slow a sparse LU down
    words = run.output[run.output.rindex(first + " "):].split()
    row = dict(zip(words, words[1:]))
    for name, key in ("whole", "error"), ("half", "half_error"):
        if name in words:
            row |= {key + "_plus": row[name], key + "_minus": words[words.index(name) + 2]}
    return replace(run, row=row, wall=float(row.get("seconds", run.wall)))


def fenicsx() -> Run:
    """Debian's FEniCSx is for Debian's Python, whichever comes first on the path."""
    return peer("mpirun --allow-run-as-root --oversubscribe -n 2 /usr/bin/python3 "
                "data/pim_fenicsx.py 64", "seconds")


def same_method(steps: int) -> str:
    rows: list[list[object]] = []
    goals = []
    for ours, theirs in (WAVE, "-bx 1 -by 1"), ("hartmann --b0 0,1", "-hartmann -by 1 -average"):
        command = ours + " --n 64"
        runs = in_turn([job(command)] + [fenicsx] * (ours == WAVE), 5)
        elsa = runs[0]
        freefem = peer(f"FreeFem++-nw -v 0 data/pim.edp -n 64 {theirs} -steps {steps}", "steps")
        if steps < 64:
            freefem.wall *= elsa.iterates / paper(f"{command} --stop-after {steps}").iterates
        error = "half_error" if ours == WAVE else "error"  # as in the paper
        for name, run in [*zip(["Elsa", "FEniCSx"], runs), ("FreeFem++", freefem)]:
            ratio = run.wall / elsa.wall
            rows.append([elsa.row["test"], name, seconds(run.wall), f"{ratio:.1f}",
                         run.memory + " each" * (name == "FEniCSx"),
                         elsa.iterates if run is elsa else run.row["iterations"],
                         f"{run[error + '_plus']:.6e}", f"{run[error + '_minus']:.6e}"])
            if ours == WAVE and name in GOALS:
                goals.append(f"{ratio / GOALS[name]:.0%} of the goal of {GOALS[name]} times {name}")
    how = "FreeFem++ runs once, and takes every step." if steps == 64 else (
        f"FreeFem++ took only {steps} steps. Its iterates and errors are those of these, and its "
        "time is scaled by iterates.")
    return f"""### Beside FreeFem++ and FEniCSx

All on the same structured mesh, with the errors that the paper prints. Elsa and FEniCSx run five
times in turn, and their times are medians. That of FEniCSx leaves out imports and compiling, and
the others are of whole processes. {how}

{table("test, n = 64|program|time|over Elsa's|memory|iterates|error z⁺|error z⁻", rows)}
On the wave, Elsa's speed is {", and ".join(goals)}.
"""
