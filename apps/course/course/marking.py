"""Marks homework: code by the program in apps/course/marks, and cases by `elsa run --check`."""
import functools
import hashlib
import json
import os
import shlex
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

from .homework import SOLUTIONS, Exercise, exercises, starting_text

MARKS = Path("apps/course/marks")
SECONDS = 120


@dataclass(frozen=True)
class Verdict:
    passed: bool
    text: str


def run(command: list[str | Path]) -> Verdict:
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8", errors="replace", timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return Verdict(False, f"it has not finished in {SECONDS} s. Does a loop never end?")
    if done.returncode < 0:  # an assertion ends with what failed, after a long name of a function
        failed = done.stdout[max(0, done.stdout.rfind("Assertion")):]
        return Verdict(False, f"it crashed. Is an index out of range, or a size wrong?\n{failed}")
    return Verdict(done.returncode == 0, done.stdout)


def build_marker(folder: Path, build: Path) -> Path | Verdict:
    """The program is named after all that goes into it, and so is built again only if needed."""
    names = sorted({exercise.file for exercise in exercises() if ".toml" not in exercise.file})
    compiler = shlex.split(os.environ["MARKER_COMMAND"])
    digest = hashlib.sha256(repr(compiler).encode())
    for file in sorted(MARKS.iterdir()) + [folder / name for name in names]:
        if not file.is_file():
            return Verdict(False, f"{file} is missing. `make homework` writes it again")
        digest.update(file.read_bytes())
    program = build / "marking" / digest.hexdigest()[:16]
    if program.exists():
        return program
    print("compiling your code", flush=True)
    program.parent.mkdir(parents=True, exist_ok=True)
    partial = program.with_suffix(f".{os.getpid()}")
    if subprocess.call([*compiler, "-iquote", folder.absolute(), "-o", partial]) != 0:
        return Verdict(False, "your code does not compile. Begin with the first error above")
    return partial.rename(program)


def expectations(name: str) -> str:
    """The solution's, in TOML, so that a change to those in the homework counts for nothing."""
    tables = tomllib.loads((SOLUTIONS / name).read_text("utf-8"))["expect"]
    pairs = ([f"{key} = {json.dumps(value)}" for key, value in table.items()] for table in tables)
    return "[" + ", ".join("{" + ", ".join(table) + "}" for table in pairs) + "]"


def mark_case(case: Path, build: Path) -> Verdict:
    if not case.is_file():
        return Verdict(False, f"{case} is missing. `make homework` writes it again")
    if case.read_bytes().split() == starting_text(case.name).encode().split():
        return Verdict(False, "it is not written yet")
    with tempfile.TemporaryDirectory() as out:
        verdict = run([build / "bin/elsa", "run", "--check", "--no-pictures", "--out", out,
                       "--set", f"expect={expectations(case.name)}", "--", case])
    shown = ("ok", "missed", "(", "warning", "elsa")
    lines = [line.strip() for line in verdict.text.splitlines() if line.strip().startswith(shown)]
    return Verdict(verdict.passed, "\n".join(lines) or verdict.text)


def builds_on(exercise: Exercise) -> list[Exercise]:
    """The earlier exercises whose code it may call. newton.hpp includes pim.cpp."""
    files = {exercise.file, "pim.cpp"} if exercise.file == "newton.hpp" else {exercise.file}
    return [other for other in exercises() if other < exercise and other.file in files]


def check(folder: Path, lesson: int | None, build: Path) -> bool:
    if not folder.is_dir():
        raise ValueError(f"there is no folder {folder}. `make homework` writes the starting files")
    chosen = [exercise for exercise in exercises() if lesson in (None, exercise.lesson)]
    has_code = any(".toml" not in exercise.file for exercise in chosen)
    marker = build_marker(folder, build) if has_code else Path()

    @functools.cache
    def mark(exercise: Exercise) -> Verdict:
        if ".toml" in exercise.file:
            return mark_case(folder / exercise.file, build)
        return run([marker, exercise.number]) if isinstance(marker, Path) else marker

    def explained(exercise: Exercise) -> Verdict:
        """A hint would mislead if the fault is in earlier code."""
        verdict = mark(exercise)
        if verdict.passed or not isinstance(marker, Path) or "not written yet" in verdict.text:
            return verdict
        for earlier in builds_on(exercise):
            if not mark(earlier).passed and "not written yet" not in mark(earlier).text:
                return Verdict(False, f"mend {earlier.number} first, which this may use")
        return verdict

    passed = 0
    for exercise in chosen:
        verdict = explained(exercise)
        passed += verdict.passed
        text = verdict.text.strip().replace("\n", "\n" + 12 * " ")
        print(f"{exercise.number:>4} {'right' if verdict.passed else 'WRONG'}  {text}", flush=True)
    print(f"{passed} of {len(chosen)} right")
    return passed == len(chosen)
