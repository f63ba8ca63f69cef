"""Makes links of "lesson 7", and of the paper's equation numbers such as "(5)"."""
import re
from collections.abc import Callable
from pathlib import Path

from .formulas import FORMULA, number_of
from .transcript import LESSONS

METHOD = Path("notes/method.md")
NO_PROSE = re.compile(r"<(a|code|pre|math|h[1-6])\b.*?</\1>|<!--.*?-->|<[^>]*>", re.DOTALL)
MENTION = re.compile(r"\b[Ll]essons \d+(?:(?:,|,? and| or| to) \d+)*\b|\b[Ll]esson \d+\b")
# Neither the argument in β(1), nor the issue of a journal in 12 (3).
EQUATION = re.compile(r"(?<![^\s(])(?<!\d )\((\d+)\)")


def in_prose(body: str, change: Callable[[str], str]) -> str:
    result, start = "", 0
    for other in NO_PROSE.finditer(body):
        result += change(body[start:other.start()]) + other[0]
        start = other.end()
    return result + change(body[start:])


def with_anchors(method: str, numbers: list[str]) -> str:
    """The method's equations are plain text, with the number at the end of a line."""
    for number in numbers:
        method = re.sub(rf"(?<= )\({number}\)(?=\n|</(?:code|li|p)>)",
                        rf'<a id="equation-{number}">\g<0></a>', method, count=1)
    return method


class References:
    def __init__(self, lessons: list[Path]) -> None:
        self.lessons = {lesson.name.split("-")[0]: lesson for lesson in lessons}
        self.numbers: list[str] = re.findall(r"  \((\d+)\)$", METHOD.read_text("utf-8"), re.M)
        self.equations = dict.fromkeys(self.numbers, METHOD)
        for lesson in reversed(lessons):  # so that the first to state an equation has it
            stated = map(number_of, FORMULA.findall(lesson.read_text("utf-8")))
            self.equations |= {number: lesson for number in stated if number}

    def linked(self, body: str, file: Path) -> str:
        def lesson(words: re.Match[str]) -> str:
            target = self.lessons.get(words[1], file)
            return words[0] if target == file else f'<a href="/{target}">{words[0]}</a>'

        def lessons(mention: re.Match[str]) -> str:
            return re.sub(r"(?:[Ll]essons? )?(\d+)", lesson, mention[0])

        def equation(number: re.Match[str]) -> str:
            if number[1] not in self.equations:
                return number[0]
            target = METHOD if file == METHOD else self.equations[number[1]]
            return f'<a href="/{target}#equation-{number[1]}">{number[0]}</a>'

        if file == METHOD:
            body = with_anchors(body, self.numbers)
        if file == METHOD or LESSONS in file.parents:  # other notes have numbers of their own
            body = in_prose(body, lambda text: EQUATION.sub(equation, text))
        return in_prose(body, lambda text: MENTION.sub(lessons, text))
