"""The lessons as pages, with every note and source file that they lead to. pandoc typesets them."""
import base64
import html
import json
import os
import re
import shlex
import shutil
import subprocess
import zlib
from pathlib import Path

from .transcript import CONSOLE, LESSONS, folder_of

FIRST = LESSONS / "README.md"
STYLES = [Path("apps/pages/viewer/style.css"), Path("apps/course/course.css")]
# A browser needs a font made for mathematics, and many have none. Debian's goes with the pages.
MATH_FONT = Path("/usr/share/texmf/fonts/opentype/public/lm-math/latinmodern-math.otf")
LANGUAGES = {".cpp": "cpp", ".hpp": "cpp", ".toml": "toml", ".py": "python", ".mk": "makefile"}


def pandoc(markdown: str, dialect: str) -> str:
    command = ["pandoc", "--from", dialect, "--mathml", "--wrap=none", "--fail-if-warnings"]
    return subprocess.run(command, input=markdown, stdout=subprocess.PIPE, encoding="utf-8",
                          check=True).stdout


def title_of(file: Path) -> str:
    return file.read_text("utf-8").split("\n")[0][2:] if file.suffix == ".md" else str(file)


def with_source_link(quote: re.Match[str]) -> str:
    """A quoted piece of code is followed by a link to its first line."""
    lines = [line.strip() for line in Path(quote["file"]).read_text("utf-8").split("\n")]
    number = lines.index(quote["first"].strip()) + 1 if quote["first"].strip() in lines else 1
    link = f'<a href="/{quote["file"]}#line-{number}">{quote["file"]}</a>'
    return f'{quote[0]}\n<p class="origin">{link}</p>\n'


def linked_if_source(code: re.Match[str]) -> str:
    file = Path(code[1])
    is_source = file.suffix in LANGUAGES and file.parts[0] != "homework" and file.is_file()
    return f'<a href="/{file}">{code[0]}</a>' if is_source else code[0]


def experiment_of(command: str) -> str | None:
    """What a link to the lab holds, for an `elsa run` of a case that stands alone."""
    words = shlex.split(command)
    if words[:2] != ["elsa", "run"] or not Path(words[2]).is_file() or "from=" in command:
        return None
    pairs = list(zip(words, words[1:]))
    settings = [f"!{key}" for flag, key in pairs if flag == "--unset"]
    settings += [setting for flag, setting in pairs if flag == "--set"]
    experiment = json.dumps({"text": Path(words[2]).read_text("utf-8"), "settings": settings})
    return base64.urlsafe_b64encode(zlib.compress(experiment.encode())).decode()


class Site:
    """build/course has the layout of the checkout."""

    def __init__(self, build: Path) -> None:
        self.build = build
        self.has_lab = (build / "lab/index.html").exists()
        self.files = [FIRST]  # grows as links are met
        self.lessons = sorted(LESSONS.glob("[0-9]*.md"), key=lambda f: int(f.name.split("-")[0]))

    def place(self, file: Path) -> Path:
        name = "index.html" if file == FIRST else str(file)
        if file != FIRST and self.is_text(file):
            name += ".html"
        return self.build / "course" / name

    @staticmethod
    def is_text(file: Path) -> bool:
        return file.suffix == ".md" or file.suffix in LANGUAGES

    def address(self, target: Path, file: Path) -> str:
        return os.path.relpath(target, self.place(file).parent)

    def write(self) -> None:
        for file in self.files:
            self.place(file).parent.mkdir(parents=True, exist_ok=True)
            if self.is_text(file):
                self.place(file).write_text(self.page(file), "utf-8")
            else:
                shutil.copyfile(file, self.place(file))
        if self.has_lab:
            shutil.copytree(self.build / "lab", self.build / "course/lab", dirs_exist_ok=True)
        if MATH_FONT.exists():
            shutil.copy(MATH_FONT, self.build / "course")
        print(f"open {self.place(FIRST)}")

    def page(self, file: Path) -> str:
        body = self.note(file) if file.suffix == ".md" else self.listing(file)
        way = self.navigation(file)
        body = self.with_viewers(self.with_links(f"{way}{body}{way}", file), file)
        style = "".join(sheet.read_text("utf-8") for sheet in STYLES)
        font = self.address(self.build / "course" / MATH_FONT.name, file)
        style += f'@font-face {{ font-family: "Course Math"; src: url("{font}"); }}\n'
        return (f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
                f'<meta name="viewport" content="width=device-width, initial-scale=1">\n'
                f"<title>{html.escape(title_of(file))}</title>\n<style>\n{style}</style>\n"
                f"<main>\n{body}</main>\n</html>\n")

    def with_lab_links(self, block: re.Match[str], file: Path) -> str:
        lab = self.address(self.build / "course/lab/index.html", file)
        commands = re.findall(r"^\$ (elsa run .*)", block[1], re.MULTILINE) if self.has_lab else []
        runs = [(Path(command.split()[2]).stem, experiment_of(command)) for command in commands]
        links = [f'<a class="lab" href="{lab}#{link}">open {html.escape(name)} in the lab</a>'
                 for name, link in runs if link]
        return block[0] + (f'\n<p class="origin">{", ".join(links)}</p>\n' if links else "")

    def note(self, file: Path) -> str:
        text = re.sub(r"```math\n(.*?)\n```", lambda formula: f"$${' '.join(formula[1].split())}$$",
                      file.read_text("utf-8"), flags=re.DOTALL)
        text = re.sub(r"<!-- quote: (?P<file>\S+) -->\n```\w+\n(?P<first>[^\n]*).*?\n```",
                      with_source_link, text, flags=re.DOTALL)
        text = CONSOLE.sub(lambda block: self.with_lab_links(block, file), text)
        body = pandoc(text, "gfm+tex_math_dollars")
        body = body.replace(">\N{COMBINING TILDE}</mo>", ">~</mo>")  # which browsers can centre
        return re.sub(r"<code>([\w./-]+)</code>(?!</a>)", linked_if_source, body)

    @staticmethod
    def listing(file: Path) -> str:
        fence = 8 * "`"
        return pandoc(f"# `{file}`\n{fence} {{#line .{LANGUAGES[file.suffix]} .numberLines}}\n"
                      f"{file.read_text('utf-8')}{fence}\n", "markdown")

    def navigation(self, file: Path) -> str:
        links = [(FIRST, "The course")]
        if file in self.lessons:
            at = self.lessons.index(file)
            links += [(other, f"← {title_of(other)}") for other in self.lessons[:at][-1:]]
            links += [(other, f"{title_of(other)} →") for other in self.lessons[at + 1:][:1]]
        anchors = " ".join(f'<a href="/{to}">{html.escape(text)}</a>' for to, text in links)
        return "" if file == FIRST else f"<nav>{anchors}</nav>\n"

    def with_links(self, body: str, file: Path) -> str:
        def moved(link: re.Match[str]) -> str:
            target = Path(os.path.normpath(file.parent / link[2]).lstrip("/"))
            if target not in self.files:
                self.files.append(target)
            return link[1] + self.address(self.place(target), file)

        return re.sub(r'(<(?:a href|img src)=")([\w./-]+)(?=["#])', moved, body)

    def with_viewers(self, body: str, file: Path) -> str:
        """The viewer and its script are taken from the run's own page."""
        scripts: set[str] = set()

        def viewer(mark: re.Match[str]) -> str:
            run = folder_of(file, self.build) / mark[1]
            page = (run / "index.html").read_text("utf-8")
            scripts.update(re.findall(r'<script type="module">.*</script>', page, re.DOTALL))
            address = self.address(run, file)
            first = re.findall(r'(?<=<div class="viewer" data-folder=").*?(?=<section>)', page,
                               re.DOTALL)[0]
            return (f'<div class="viewer" data-folder="{address}/{first}'
                    f'<p class="origin"><a href="{address}/index.html">'
                    "the run’s whole page</a></p>")

        return re.sub(r"<!-- viewer: (\S+) -->", viewer, body) + "".join(scripts)
