"""Builds the marker from pieces, so that an edit compiles one lesson's functions and no more.

The marks and the given functions are compiled once. In that piece each exercise's function is
a weak symbol that throws, and the linker prefers the student's, if there is one.
"""
import hashlib
import itertools
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from .homework import GAP, SOLUTIONS, Exercise, gaps_in, starting_text

MARKS = Path("apps/course/marks").absolute()
FILES = ("pim.cpp", "newton.hpp", "steps.hpp")
FLAGS = ["-O1", "-g1", "-D_GLIBCXX_ASSERTIONS", "-Wall", "-Werror=return-type"]
FUNCTION = re.compile(  # it begins at the margin, and ends on that line or at the margin
    r"^(?:inline )?(?P<head>\w[^\n(=;{]*?\b(?P<name>\w+)\([^{};]*\))"
    r"(?P<body>\s*\{(?:[^\n]*\} *$|.*?^\}))", re.MULTILINE | re.DOTALL)


class DoesNotCompile(Exception):
    """It holds the compiler's message."""


def given_part(name: str) -> str:
    def changed(function: re.Match[str]) -> str:
        weak = "[[gnu::weak]] " if GAP.search(function[0]) else ""
        return weak + function["head"] + function["body"]

    return FUNCTION.sub(changed, starting_text(name))


def students_part(name: str, text: str, numbers: list[str]) -> str:
    """Of the course's functions only those exercises keep a body. No line changes its number."""
    known = {function["name"] for function in FUNCTION.finditer(starting_text(name))}

    def changed(function: re.Match[str]) -> str:
        if function["name"] not in known:  # the student's own helper, which each piece has
            return function[0] if function[0].startswith(("inline", "template")) \
                else "inline " + function[0]
        if any(f"@{number}@" in function["body"] for number in numbers):
            return function["head"] + function["body"] + "/*kept*/"
        return function["head"] + ";" + "\n" * function["body"].count("\n")

    # The answers are hidden meanwhile, since a brace may be missing in them.
    gaps = gaps_in(text)
    text = GAP.sub(lambda gap: f"@{gap['number']}@" + "\n" * gap[0].count("\n"), text)
    text = FUNCTION.sub(changed, text).rsplit("/*kept*/", 1)[0]
    for number in gaps.keys() & numbers:
        text = text.replace(f"@{number}@" + "\n" * gaps[number][0].count("\n"), gaps[number][0])
    return text


class Compiler:
    def __init__(self, build: Path) -> None:
        self.command = shlex.split(os.environ["MARKER_COMPILER"]) + FLAGS + [f"-I{Path.cwd()}"]
        self.libraries = shlex.split(os.environ["MARKER_LIBRARIES"])
        version = subprocess.check_output([*self.command, "--version"])
        inputs = [file.read_bytes() for file in sorted(MARKS.iterdir())]
        self.store = build.absolute() / "marking" / digest([self.command, version, inputs])
        self.store.mkdir(parents=True, exist_ok=True)

    def run(self, files: dict[str, str], arguments: list[str], result: Path) -> Path:
        """The result appears whole, or not at all."""
        if not result.exists():
            with tempfile.TemporaryDirectory(dir=self.store) as aside:
                for name, text in files.items():
                    Path(aside, name).write_text(text, "utf-8")
                done = subprocess.run([*self.command, *arguments, "-o", "result"], cwd=aside,
                                      capture_output=True, errors="replace", check=False)
                if done.returncode != 0:
                    raise DoesNotCompile(done.stderr.replace("./", ""))
                print(done.stderr, end="", file=sys.stderr)
                Path(aside, "result").rename(result)
        return result

    def header(self) -> Path:
        """Eigen and the standard headers, precompiled."""
        header = self.store / "common.hpp"
        if not header.exists():
            lines = re.findall("^#include <.*\n", (SOLUTIONS / "pim.cpp").read_text("utf-8"), re.M)
            header.write_text("".join(lines), "utf-8")
        self.run({}, ["-x", "c++-header", str(header)], self.store / "common.hpp.gch")
        return header

    def marks(self) -> Path:
        files = {name: given_part(name) for name in FILES}
        result = self.store / f"{digest(files)}.o"
        if not result.exists():
            print("building the marker, which is done once", file=sys.stderr)
        return self.run(files, ["-iquote", ".", "-w", "-c", str(MARKS / "mark.cpp")], result)

    def piece(self, texts: dict[str, str], group: list[Exercise]) -> Path:
        name = group[0].file
        files = {name: students_part(name, texts[name], [each.number for each in group]),
                 "piece.cpp": f'#define MARKING\n#include "{name}"\n'}
        if name == "newton.hpp":
            files["pim.cpp"] = students_part("pim.cpp", texts["pim.cpp"], [])
        arguments = ["-include", str(self.header()), "-c", "piece.cpp"]
        return self.run(files, arguments, self.store / f"{digest(files)}.o")

    def link(self, texts: dict[str, str], written: list[Exercise], program: Path) -> dict[str, str]:
        """Returns the compiler's message for each exercise that had to be left out."""
        pieces, errors = [self.marks()], {}
        groups = [list(group) for _, group in itertools.groupby(written, lambda each: each.lesson)]
        while groups:
            group = groups.pop()
            try:
                pieces.append(self.piece(texts, group))
            except DoesNotCompile as error:
                if len(group) > 1:
                    groups += [[exercise] for exercise in group]
                else:
                    errors[group[0].number] = str(error)
        subprocess.run([*self.command, *pieces, *self.libraries, "-o", program], check=False)
        return errors


def digest(things: object) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:16]
