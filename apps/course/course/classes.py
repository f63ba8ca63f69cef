"""Marks each folder of a class, into one table."""
import csv
import sys
from pathlib import Path

from .homework import exercises
from .marking import verdicts


def seeds_of(folder: Path) -> dict[str, int] | None:
    """From the lecturer's list, since a student could change the seed in a file."""
    file = folder / "seeds.csv"
    if not file.exists():
        print(f"there is no {file}, so all are marked without a seed", file=sys.stderr)
        return None
    seeds = {}
    for row in filter(None, csv.reader(file.read_text("utf-8-sig").splitlines())):
        if len(row) != 2 or not row[1].strip().isdecimal():
            raise ValueError(f"{file} has the line `{','.join(row)}`. Write each as `folder,seed`")
        seeds[row[0].strip()] = int(row[1])
    return seeds


def mark_all(folder: Path, lesson: int | None, build: Path) -> None:
    students = sorted(path for path in folder.glob("[!.]*") if path.is_dir())
    if not students:
        raise ValueError(f"{folder} holds no folders. DIR names one with a folder for each student")
    seeds = seeds_of(folder)
    chosen = [exercise for exercise in exercises() if lesson in (None, exercise.lesson)]
    width = max(len(path.name) for path in [*students, Path("folder")])
    rows: list[list[str]] = []

    def add(name: str, cells: list[str]) -> None:
        print(name.ljust(width), *(cell.rjust(5) for cell in cells), flush=True)
        # After an apostrophe, a spreadsheet takes neither 007 for a number nor =A1 for a formula.
        rows.append([name if name[0].isalpha() else "'" + name, *cells])

    add("folder", ["seed", "right", *(exercise.number for exercise in chosen)])
    for student in students:
        try:
            if seeds is not None and student.name not in seeds:
                raise ValueError("seeds.csv does not list it")
            seed = None if seeds is None else seeds[student.name]
            marks = [int(verdict.passed) for _, verdict in verdicts(student, chosen, seed, build)]
            add(student.name, ["" if seed is None else str(seed), *map(str, [sum(marks), *marks])])
        except (ValueError, OSError) as error:
            add(student.name, ["", f"not marked: {error}"])
    with open(folder / "marks.csv", "w", encoding="utf-8", errors="replace", newline="") as file:
        csv.writer(file).writerows(rows)
    print(f"wrote {folder / 'marks.csv'}")
