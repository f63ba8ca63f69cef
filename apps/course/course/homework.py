"""The starting files are the solutions, without what stands between the marks of each exercise."""
import functools
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .seeds import seeded

SOLUTIONS = Path("notes/lessons/solutions")
SECRET = "\n# For the marker alone"  # what follows it is not handed out
GAP = re.compile(
    r"^(?P<task>(?P<indent>[ \t]*)(?P<sign>//|#) Exercise (?P<number>\d+\.\d+):[^\n]*\n)"
    r"(?P<answer>.*?)^(?P<end>[ \t]*(?P=sign) End of (?P=number) *\n)",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True, order=True)
class Exercise:
    lesson: int
    number: str
    file: str


def lesson_of(gap: re.Match[str]) -> int:
    return int(gap["number"].split(".")[0])


def gaps_in(text: str) -> dict[str, re.Match[str]]:
    return {gap["number"]: gap for gap in GAP.finditer(text)}


def solution(name: str, seed: int | None) -> str:
    return seeded(name, (SOLUTIONS / name).read_text("utf-8"), seed)


def seed_in(folder: Path) -> int | None:
    """The one that `make homework` has noted in the cases."""
    for case in sorted(folder.glob("*.toml")):
        if note := re.search(rb"the numbers of seed (\d+)", case.read_bytes()):
            return int(note[1])
    return None


@functools.cache
def exercises() -> list[Exercise]:
    return sorted(
        Exercise(lesson_of(gap), gap["number"], file.name)
        for file in SOLUTIONS.iterdir()
        for gap in GAP.finditer(file.read_text("utf-8"))
    )


def starting_text(name: str, first_lesson: int = 1, seed: int | None = None) -> str:
    def emptied(gap: re.Match[str]) -> str:
        if lesson_of(gap) < first_lesson:
            return gap[0]
        stop = f'throw std::logic_error("exercise {gap["number"]} is not written yet");'
        return f'{gap["task"]}{gap["indent"]}{stop if gap["sign"] == "//" else ""}\n{gap["end"]}'

    return GAP.sub(emptied, solution(name, seed).split(SECRET)[0])


def write(folder: Path, first_lesson: int, seed: int | None) -> None:
    if any(folder.glob("*.toml")) and seed != seed_in(folder):
        raise ValueError(f"the cases in {folder} have another seed. Delete them, or choose a DIR")
    folder.mkdir(parents=True, exist_ok=True)
    for name in dict.fromkeys(exercise.file for exercise in exercises()):
        if (folder / name).exists():
            print(f"kept  {folder / name}, which was there")
            continue
        with tempfile.TemporaryDirectory(dir=folder) as aside:  # the file appears whole, or not
            Path(aside, name).write_text(starting_text(name, first_lesson, seed), "utf-8")
            Path(aside, name).rename(folder / name)
        print(f"wrote {folder / name}")
