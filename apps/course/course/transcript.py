"""Runs a note's commands, and writes the note again with what they really print."""
import os
import re
import shutil
import subprocess
from pathlib import Path

LESSONS = Path("notes/lessons")
CONSOLE = re.compile(r"^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PICTURE = re.compile(r"<!-- from: (?P<source>\S+) -->\n!\[[^\]]*\]\((?P<kept>\S+)\)")


def folder_of(note: Path, build: Path) -> Path:
    return build / "course-runs" / note.relative_to(LESSONS).with_suffix("")


def write(note: Path, build: Path) -> None:
    folder = folder_of(note, build)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    links = {folder / "build": build} | {folder / name: Path(name) for name in ("notes", "data")}
    for link, target in links.items():  # it looks like the top of a checkout
        link.symlink_to(target.resolve())
    environment = os.environ | {"PATH": f"{build.resolve()}/bin:{os.environ['PATH']}"}

    def answer(command: str) -> str:
        done = subprocess.run(command, shell=True, cwd=folder, env=environment, encoding="utf-8",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        status = f"[status {done.returncode}]\n" if done.returncode else ""
        return f"$ {command}\n{done.stdout}{status}"

    def as_run(block: re.Match[str]) -> str:
        commands = re.findall(r"^\$ (.*)", block[1], re.MULTILINE)
        return "```console\n" + "".join(map(answer, commands)) + "```"

    text = CONSOLE.sub(as_run, note.read_text("utf-8"))
    for link in links:
        link.unlink()
    (folder / "transcript.md").write_text(text, "utf-8")


def keep_pictures(build: Path) -> None:
    """Copies the pictures that the commands drew to where the notes show them."""
    for note in LESSONS.rglob("*.md"):
        for picture in PICTURE.finditer(note.read_text("utf-8")):
            drawn = folder_of(note, build) / picture["source"]
            shutil.copyfile(drawn, note.parent / picture["kept"])
