"""Links that open a lesson's runs in the lab. apps/lab/solver.js reads them."""
import base64
import html
import json
import re
import shlex
import zlib
from pathlib import Path

from .homework import exercises, starting_text

# mesh.file and initial.from, in a case or in a setting. A line's `from` is a point.
OTHER_FILE = re.compile(r"^[^#\n]*\b(?:file\s*=|from\s*=\s*[^\s\[])", re.MULTILINE)


def packed(text: str, settings: list[str]) -> str:
    experiment = json.dumps({"text": text, "settings": settings})
    return base64.urlsafe_b64encode(zlib.compress(experiment.encode())).decode()


def with_exercise_links(text: str, lab: str) -> str:
    """A command within a sentence gets a link, and a case to complete opens its starting text."""
    def with_link(command: re.Match[str]) -> str:
        link = link_of(command[1], lab)
        return f'{command[0]}<span class="or-lab"> (or {link})</span>' if link else command[0]

    text = re.sub(r"`(elsa run \S+\.toml\b[^`\n]*)`", with_link, text)
    for name in {exercise.file for exercise in exercises() if exercise.file.endswith(".toml")}:
        text = text.replace(f"`{name}`", f"[`{name}`]({lab}#{packed(starting_text(name), [])})")
    return text


def link_of(command: str, lab: str) -> str | None:
    """Only a case that stands alone has one, since a link holds no other file."""
    words = shlex.split(command)
    case = Path(words[2])
    if not case.is_file() or "--resume" in words:
        return None
    pairs = list(zip(words, words[1:]))
    settings = [f"!{key}" for flag, key in pairs if flag == "--unset"]
    settings += [setting for flag, setting in pairs if flag == "--set"]
    text = case.read_text("utf-8")
    if any(OTHER_FILE.search(part) for part in [text, *settings]):
        return None
    name = html.escape(dict(pairs).get("--out", case.stem).removesuffix("-out"))
    return f'<a class="lab" href="{lab}#{packed(text, settings)}">open “{name}” in the lab</a>'


def with_lab_links(block: re.Match[str], lab: str) -> str:
    commands = re.findall(r"^\$ (elsa run .+)", block[1], re.MULTILINE)
    links = [link for command in commands if (link := link_of(command, lab))]
    return block[0] + (f'\n<p class="origin">{", ".join(links)}</p>\n' if links else "")
