"""The starting files are the solutions, without what stands between the marks of each exercise."""
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

SOLUTIONS = Path("notes/lessons/solutions")
GAP = re.compile(
    r"^(?P<task>(?P<indent> *)(?P<sign>//|#) Exercise (?P<number>\d+\.\d+):[^\n]*\n)"
    r".*?^(?P<end> *(?P=sign) End of (?P=number)\n)",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True, order=True)
class Exercise:
    lesson: int
    number: str
    file: str


def lesson_of(gap: re.Match[str]) -> int:
    return int(gap["number"].split(".")[0])


def exercises() -> list[Exercise]:
    return sorted(
        Exercise(lesson_of(gap), gap["number"], file.name)
        for file in SOLUTIONS.iterdir()
        for gap in GAP.finditer(file.read_text("utf-8"))
    )


def starting_text(name: str, first_lesson: int = 1) -> str:
    def emptied(gap: re.Match[str]) -> str:
        if lesson_of(gap) < first_lesson:
            return gap[0]
        stop = f'throw std::logic_error("exercise {gap["number"]} is not written yet");'
        return f'{gap["task"]}{gap["indent"]}{stop if gap["sign"] == "//" else ""}\n{gap["end"]}'

    return GAP.sub(emptied, (SOLUTIONS / name).read_text("utf-8"))


def write(folder: Path, first_lesson: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in dict.fromkeys(exercise.file for exercise in exercises()):
        if (folder / name).exists():
            print(f"kept  {folder / name}, which was there")
            continue
        with tempfile.TemporaryDirectory(dir=folder) as aside:  # the file appears whole, or not
            Path(aside, name).write_text(starting_text(name, first_lesson), "utf-8")
            Path(aside, name).rename(folder / name)
        print(f"wrote {folder / name}")
