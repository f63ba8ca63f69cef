"""One command for each make target."""
import argparse
import os
import signal
import sys
from pathlib import Path

from . import classes, homework, marking, pages, transcript


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="course")
    parser.add_argument("build", type=Path)
    parser.add_argument("command", choices=["homework", "check", "marks",
                                            "run", "pages", "pictures"])
    parser.add_argument("note", type=Path, nargs="?")
    return parser.parse_args()


def lesson_in(variable: str) -> int | None:
    """make hands a user's settings over in the environment, where no shell reads them."""
    text = os.environ.get(variable, "").strip()
    lessons = sorted({exercise.lesson for exercise in homework.exercises()})
    if text and not (text.isdecimal() and int(text) in lessons):
        raise ValueError(f"{variable}={text} is no lesson with exercises to mark. "
                         f"Those are {lessons[0]} to {lessons[-1]}")
    return int(text) if text else None


def seed_for(folder: Path) -> int | None:
    text = os.environ.get("SEED", "").strip()
    if text and not text.isdecimal():
        raise ValueError(f"SEED={text} is no whole number, such as 17")
    return int(text) if text else homework.seed_in(folder)


def main() -> bool:
    arguments = parse()
    folder = Path(os.environ.get("DIR") or "homework").expanduser()
    match arguments.command:
        case "homework":
            homework.write(folder, lesson_in("FROM") or 1, seed_for(folder))
        case "check":
            return marking.check(folder, lesson_in("LESSON"), seed_for(folder), arguments.build)
        case "marks":
            classes.mark_all(folder, lesson_in("LESSON"), arguments.build)
        case "run":
            transcript.write(arguments.note, arguments.build)
        case "pages":
            pages.Site(arguments.build).write()
        case "pictures":
            transcript.keep_pictures(arguments.build)
    return True


for stop in (signal.SIGINT, signal.SIGTERM):  # as an exception, which cleans up
    signal.signal(stop, lambda *_: sys.exit("interrupted"))
try:
    sys.exit(0 if main() else 1)
except (ValueError, OSError) as error:
    sys.exit(f"error: {error}")
