"""Marks each of wrong_answers.toml, and prints those that pass or get another sentence."""
import os
import sys
import tempfile
import tomllib
from pathlib import Path

from course.compiling import FILES, Compiler
from course.homework import exercises, gaps_in, solution
from course.marking import mark_case, mark_code

MISTAKES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def with_all_mistakes(text: str) -> str:
    """One program has them all, and the environment chooses."""
    for number, gap in gaps_in(text).items():
        choices = "".join(
            f'if (std::getenv("MISTAKE") == std::string("{number} {i}")) {{\n'
            f'{gap["answer"].replace(right, wrong)}}} else '
            for i, (right, wrong, _) in enumerate(MISTAKES[number]))
        text = text.replace(gap[0], f'{gap["task"]}{choices}{{\n{gap["answer"]}}}\n{gap["end"]}')
    return text


def untold(build: Path, program: Path) -> list[str]:
    texts = {name: with_all_mistakes(solution(name, None)) for name in FILES}
    code = [exercise for exercise in exercises() if exercise.file in FILES]
    faults = list(Compiler(build).link(texts, code, program).values())
    for exercise in exercises():
        assert len(MISTAKES[exercise.number]) >= 3, exercise
        answer = gaps_in(solution(exercise.file, None))[exercise.number]["answer"]
        for i, (right, wrong, sentence) in enumerate(MISTAKES[exercise.number]):
            os.environ["MISTAKE"] = f"{exercise.number} {i}"
            verdict = (mark_code(program, exercise.number, texts) if exercise in code
                       else mark_case(exercise, answer.replace(right, wrong), None, build))
            if verdict.passed or sentence not in verdict.text:
                faults.append(f"{exercise.number} with `{wrong}`: {verdict}")
    return faults


with tempfile.TemporaryDirectory() as aside:
    sys.exit("\n".join(untold(Path(sys.argv[1]), Path(aside, "marker"))) or 0)
