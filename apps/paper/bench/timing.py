"""Times programs, and writes down what they took."""
import csv
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from pathlib import Path

WAVE = "wave --mesh structured --b0 1,1"


@dataclass
class Run:
    """A whole process, and the figures that it gave by their names."""
    wall: float
    peak_bytes: float
    output: str = ""
    row: dict[str, str] = field(default_factory=dict)
    span: tuple[float, float] = (0, 0)  # the fastest and the slowest of its repeats

    def __getitem__(self, name: str) -> float:
        return float(self.row[name])

    @property
    def time(self) -> str:
        return seconds(self.wall)

    @property
    def memory(self) -> str:
        return f"{self.peak_bytes / 1e6:.0f} MB"

    @property
    def iterates(self) -> int:
        return round(self["iterations"] * self["steps"])


Job = Callable[[], Run]


def timed(*words: str | Path) -> Run:
    command = " ".join(map(str, words))
    print(command, file=sys.stderr)
    start = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{output}bench: {command} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - start, unit * usage.ru_maxrss, output)


def paper(command: str) -> Run:
    """One of the paper's programs, such as `wave --n 32`, with the row that it prints."""
    run = timed(*f"elsa-{command} --csv".split())
    return replace(run, row=next(csv.DictReader(run.output.splitlines())))


def job(command: str) -> Job:
    return lambda: paper(command)


def rows_of(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def case(folder: Path, text: str, *flags: str) -> Run:
    """`elsa run` into folder/run, with the last row of its history."""
    (folder / "case.toml").write_text(text)
    run = timed("elsa", "run", folder / "case.toml", "--overwrite", "--out", folder / "run", *flags)
    history = rows_of(folder / "run/history.csv")
    most = max(int(row["triangles"]) for row in history)
    return replace(run, row=history[-1] | {"triangles": str(most)})


def in_turn(jobs: Sequence[Job], rounds: int) -> list[Run]:
    """Each job's run of median time. The jobs alternate, so that a busy minute hits all alike."""
    medians = []
    for repeats in zip(*[[each() for each in jobs] for _ in range(rounds)]):
        runs = sorted(repeats, key=attrgetter("wall"))
        medians.append(replace(runs[rounds // 2], span=(runs[0].wall, runs[-1].wall)))
    return medians


def seconds(value: float) -> str:
    return f"{value:.3g} s" if value < 100 else f"{value:.0f} s"


def table(header: str, rows: Sequence[Sequence[object]]) -> str:
    """As Markdown. The header's cells are parted by bars."""
    cells = [header.split("|")] + [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    lines = ["| " + " | ".join(map(str.rjust, row, widths)) + " |" for row in cells]
    lines.insert(1, "|" + "".join("-" * (width + 1) + ":|" for width in widths))
    return "\n".join(lines) + "\n"
