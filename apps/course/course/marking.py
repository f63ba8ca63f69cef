"""Marks homework: code by the program in apps/course/marks, and cases by `elsa run --check`."""
import re
import resource
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .compiling import FILES, Compiler
from .homework import SECRET, Exercise, exercises, gaps_in, solution

RIGHT, WRONG, STOPPED = 100, 101, 102  # the statuses of marks/mark.cpp
UNWRITTEN = "it is not written yet"


@dataclass(frozen=True)
class Verdict:
    passed: bool
    text: str


def run(command: list[str | Path], seconds: int, folder: Path) -> tuple[int, str]:
    """The limit is on the processor's time, so that a busy machine fails nobody."""
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with tempfile.TemporaryFile() as output:
        try:
            status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, cwd=folder,
                                     stderr=output, preexec_fn=limit, timeout=20 * seconds)
        except subprocess.TimeoutExpired:
            status = -signal.SIGXCPU
        output.seek(max(0, output.tell() - 20000))
        return status, output.read().decode(errors="replace")


def place_of_stop(program: Path, output: str, texts: dict[str, str]) -> str:
    """The innermost call on the stack that is in one of the student's answers."""
    calls = re.findall(re.escape(program.name) + r"(?:\(\+|\(\) ?\[|\[)(0x\w+)", output)
    if not calls or not shutil.which("addr2line"):
        return ""
    addresses = [hex(int(call, 16) - 1) for call in calls]  # each points behind its call
    places = subprocess.check_output(["addr2line", "-i", "-s", "-e", program, *addresses],
                                     errors="replace")
    for name, line in re.findall(r"^(\S+):(\d+)", places, re.MULTILINE):
        text = texts.get(name, "")
        for gap in gaps_in(text).values():
            if text.count("\n", 0, gap.start()) < int(line) <= text.count("\n", 0, gap.end()):
                return f"\nat {name}:{line}: " + text.split("\n")[int(line) - 1].strip()
    return ""


def mark_code(program: Path, number: str, texts: dict[str, str]) -> Verdict:
    seconds = 10 if number == "17.2" else 3  # that one is a whole run
    status, output = run([program, number], seconds, program.parent)
    if status in (RIGHT, WRONG):
        return Verdict(status == RIGHT, "\n".join(output.splitlines()[-20:]))
    if status >= 0 and status != STOPPED:
        return Verdict(False, "it ended the program. Return the answer, and do not call exit")
    place = place_of_stop(program, output, texts)
    if "out of time" in output or status in (-signal.SIGXCPU, -signal.SIGKILL):
        return Verdict(False, f"it has not finished in {seconds} s. Does a loop never end?{place}")
    failed = "".join(f"\n{line}" for line in re.findall("Assertion.*", output))
    return Verdict(False, f"it crashed. Is an index out of range, or a size wrong?{place}{failed}")


def mark_case(exercise: Exercise, answer: str, seed: int | None, build: Path) -> Verdict:
    """Only the answer is the student's. The numbers and what is expected come from the seed."""
    text = solution(exercise.file, seed)
    gap = gaps_in(text)[exercise.number]
    with tempfile.TemporaryDirectory() as aside:
        case = text[:gap.start("answer")] + answer + text[gap.end("answer"):]
        Path(aside, exercise.file).write_text(case, "utf-8")
        status, output = run([build.absolute() / "bin/elsa", "run", "--check", "--no-pictures",
                              "--out", "out", exercise.file], 10, Path(aside))
    if status < 0:
        return Verdict(False, "the run does not finish. Is a number far too large or too small?")
    for column in re.findall('column = "(.*)"', text.partition(SECRET)[2]):
        output = re.sub(rf" {re.escape(column)}: .*", f" {column}", output)  # it is the answer
    shown = ("ok", "missed", "(", "warning", "elsa")
    lines = [line.strip() for line in output.splitlines() if line.strip().startswith(shown)]
    return Verdict(status == 0, "\n".join(lines) or output)


def builds_on(exercise: Exercise) -> list[Exercise]:
    """The earlier exercises whose code it may call. newton.hpp includes pim.cpp."""
    files = {exercise.file, "pim.cpp"} if exercise.file == "newton.hpp" else {exercise.file}
    return [other for other in exercises() if other < exercise and other.file in files]


def read(file: Path) -> str:
    return file.read_text("utf-8-sig", errors="replace") if file.is_file() else ""


def absence(exercise: Exercise, text: str) -> str:
    """Why there is nothing to mark, if that is so."""
    gap = gaps_in(text).get(exercise.number)
    if not text:
        return f"{exercise.file} is missing. `make homework` writes it again"
    if not gap:
        return f"put back the comments `Exercise {exercise.number}:` and `End of {exercise.number}`"
    empty = re.fullmatch(r'\s*(throw [^\n]* is not written yet"\);)?\s*', gap["answer"])
    return UNWRITTEN if empty else ""


def first_error(message: str) -> str:
    """With the student's line that led to it, if the error is deep in Eigen."""
    lines = message.splitlines()
    first = next((i for i, line in enumerate(lines) if "error" in line), 0)
    causes = [line for line in lines[:first] if line.startswith(FILES) and "from here" in line]
    shown = [line[:300] for line in causes[-1:] + lines[first:first + 3]]
    return "\n".join(["it does not compile:", *shown])


def verdicts(folder: Path, chosen: list[Exercise], seed: int | None,
             build: Path) -> Iterator[tuple[Exercise, Verdict]]:
    needed = sorted({*chosen, *(other for exercise in chosen for other in builds_on(exercise))})
    texts = {name: read(folder / name) for name in {exercise.file for exercise in needed}}
    faults = {each.number: why for each in needed if (why := absence(each, texts[each.file]))}
    code = [each for each in needed if each.file in FILES and each.number not in faults]
    known: dict[Exercise, Verdict] = {}

    def mark(exercise: Exercise) -> Verdict:
        if exercise.number in faults:
            return Verdict(False, faults[exercise.number])
        if exercise.file not in FILES:
            answer = gaps_in(texts[exercise.file])[exercise.number]["answer"]
            return mark_case(exercise, answer, seed, build)
        if not program.exists():
            return Verdict(False, "your code does not link. Has a function's first line changed?")
        if exercise not in known:
            known[exercise] = mark_code(program, exercise.number, texts)
        return known[exercise]

    def explained(exercise: Exercise) -> Verdict:
        """A hint alone would mislead if the fault is in earlier code."""
        verdict = mark(exercise)
        if verdict.passed or exercise.number in faults:
            return verdict
        if absent := re.search(r"exercise (\S+) is not written yet", verdict.text):
            if faults.get(absent[1], UNWRITTEN) == UNWRITTEN:
                return verdict
            return Verdict(False, f"mend {absent[1]} first, which this uses")
        for earlier in builds_on(exercise):
            if earlier in code and earlier.number not in faults:
                if not mark(earlier).passed and "not written yet" not in mark(earlier).text:
                    return Verdict(False, f"mend {earlier.number} first, which this may use. "
                                          f"As it stands: {verdict.text}")
        return verdict

    with tempfile.TemporaryDirectory() as aside:
        program = Path(aside, "marker")
        if code:
            errors = Compiler(build).link(texts, code, program)
            faults |= {number: first_error(message) for number, message in errors.items()}
        for exercise in chosen:
            yield exercise, explained(exercise)


def check(folder: Path, lesson: int | None, seed: int | None, build: Path) -> bool:
    if not folder.is_dir():
        raise ValueError(f"there is no folder {folder}. `make homework` writes the starting files")
    chosen = [exercise for exercise in exercises() if lesson in (None, exercise.lesson)]
    passed = 0
    for exercise, verdict in verdicts(folder, chosen, seed, build):
        passed += verdict.passed
        text = verdict.text.strip().replace("\n", "\n" + 12 * " ")
        print(f"{exercise.number:>4} {'right' if verdict.passed else 'WRONG'}  {text}", flush=True)
    print(f"{passed} of {len(chosen)} right")
    return passed == len(chosen)
