"""The lessons as pages, with every note and source file that they lead to. pandoc typesets them."""
import html
import os
import re
import shutil
import subprocess
from pathlib import Path

from . import search
from .formulas import FORMULA, displayed, for_browsers
from .inline import with_whole_formulas
from .lab_links import with_exercise_links, with_lab_links
from .references import References
from .transcript import CONSOLE, LESSONS, folder_of

FIRST = LESSONS / "README.md"
STYLES = [Path("apps/pages/viewer/style.css"), Path("apps/course/course.css")]
ASSETS = [Path("apps/course/slides.css"), *Path("apps/course/scripts").glob("*.js")]
SEARCH = Path("search.html")
# These are most of a run's size, and no page reads them.
RAW_FIELDS = shutil.ignore_patterns("*.vtu", "*.pvd", "*.elsa")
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


def slides_of(lesson: Path) -> Path:
    return lesson.with_suffix(".slides.html")


class Site:
    """build/course has the layout of the checkout."""

    def __init__(self, build: Path) -> None:
        self.build = build
        self.root = build / "course"
        self.has_lab = (build / "lab/index.html").exists()
        self.lessons = sorted(LESSONS.glob("[0-9]*.md"), key=lambda f: int(f.name.split("-")[0]))
        self.files = [FIRST, *self.lessons]  # grows as links are met
        self.references = References(self.lessons)
        self.entries: list[search.Entry] = []
        self.missing: list[str] = []

    def place(self, file: Path) -> Path:
        name = "index.html" if file == FIRST else str(file)
        if file != FIRST and self.is_text(file):
            name += ".html"
        return self.root / name

    @staticmethod
    def is_text(file: Path) -> bool:
        return file.suffix == ".md" or file.suffix in LANGUAGES

    def address(self, target: Path, file: Path) -> str:
        return os.path.relpath(target, self.place(file).parent)

    def write(self) -> None:
        shutil.rmtree(self.root, ignore_errors=True)  # nothing of an earlier build is uploaded
        self.write_assets()
        for file in self.files:
            self.place(file).parent.mkdir(parents=True, exist_ok=True)
            if file.suffix == ".md":
                self.write_note(file)
            elif self.is_text(file):
                self.write_page(file, title_of(file), self.listing(file))
            else:
                shutil.copyfile(file, self.place(file))
        self.write_page(SEARCH, "Search", search.body_of(self.entries) + self.script("search"))
        if self.missing:
            raise ValueError("\n".join(self.missing))
        print(f"open {self.place(FIRST)}")

    def write_assets(self) -> None:
        self.root.mkdir(parents=True, exist_ok=True)
        style = "".join(sheet.read_text("utf-8") for sheet in STYLES)
        if MATH_FONT.exists():
            shutil.copy(MATH_FONT, self.root)
            style += f'@font-face {{ font-family: "Course Math"; src: url({MATH_FONT.name}); }}\n'
        (self.root / "course.css").write_text(style, "utf-8")
        for asset in ASSETS:
            shutil.copy(asset, self.root)
        if self.has_lab:
            shutil.copytree(self.build / "lab", self.root / "lab")

    def write_note(self, file: Path) -> None:
        body = self.with_links(self.references.linked(self.note(file), file), file)
        title = title_of(file)
        self.entries += search.entries_of(body, title, self.address(self.place(file), SEARCH))
        body = with_whole_formulas(body)
        self.write_page(file, title, self.with_viewers(body, file) + self.script("fit", file))
        if file in self.lessons:
            self.write_slides(file, body)

    def write_page(self, file: Path, title: str, body: str) -> None:
        way = self.navigation(file)
        form = (f'<form role="search" action="{self.address(self.place(SEARCH), file)}">'
                '<input type="search" name="q" aria-label="Search" placeholder="Search"></form>')
        self.write_html(file, title, f"<main>\n<nav>{way}{form}</nav>\n{body}"
                                     f"<nav>{way}</nav>\n</main>\n")

    def write_slides(self, lesson: Path, body: str) -> None:
        """Only a browser knows how much fits on a slide, so slides.js cuts the lesson up."""
        style = self.address(self.root / "slides.css", lesson)
        self.write_html(slides_of(lesson), title_of(lesson), (
            f'<link rel="stylesheet" href="{style}">\n<article hidden>\n{body}</article>\n'
            f'<nav><a href="{self.place(lesson).name}">The lesson</a>'
            '<button id="back" aria-label="Back">←</button>'
            '<button id="on" aria-label="On">→</button></nav>\n'
            f'{self.script("outline", lesson)}{self.script("slides", lesson)}'))

    def write_html(self, file: Path, title: str, body: str) -> None:
        style = self.address(self.root / "course.css", file)
        self.place(file).write_text(
            '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f'<title>{html.escape(title)}</title>\n<link rel="stylesheet" href="{style}">\n'
            f"{body}</html>\n", "utf-8")

    def script(self, name: str, file: Path = SEARCH) -> str:
        return f'<script defer src="{self.address(self.root / name, file)}.js"></script>\n'

    def note(self, file: Path) -> str:
        text = FORMULA.sub(displayed, file.read_text("utf-8"))
        text = re.sub(r"<!-- quote: (?P<file>\S+) -->\n```\w+\n(?P<first>[^\n]*).*?\n```",
                      with_source_link, text, flags=re.DOTALL)
        if self.has_lab:
            lab = self.address(self.root / "lab/index.html", file)
            text = CONSOLE.sub(lambda block: with_lab_links(block, lab), text)
            text = with_exercise_links(text, lab)
        body = for_browsers(pandoc(text, "gfm+tex_math_dollars"))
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
            links += [(slides_of(file), "Slides")]
        if self.has_lab:
            links += [(Path("lab/index.html"), "The lab")]
        return " ".join(f'<a href="{self.address(self.place(to), file)}">{html.escape(text)}</a>'
                        for to, text in links)

    def with_links(self, body: str, file: Path) -> str:
        def moved(link: re.Match[str]) -> str:
            if link[2].endswith("lab/index.html"):
                return link[0]
            target = Path(os.path.normpath(file.parent / link[2]).lstrip("/"))
            if not target.is_file() or ".." in target.parts:
                self.missing.append(f"{file} links to {target}, which is no file of the checkout")
            elif target not in self.files:
                self.files.append(target)
            return link[1] + self.address(self.place(target), file)

        return re.sub(r'(<(?:a href|img src)=")([\w./-]+)(?=["#])', moved, body)

    def with_viewers(self, body: str, file: Path) -> str:
        """The viewer and its script are taken from the run's own page."""
        scripts: set[str] = set()

        def viewer(mark: re.Match[str]) -> str:
            run = folder_of(file, self.build) / mark[1]
            if not (run / "index.html").exists():
                self.missing.append(f"{file} shows {mark[1]}, which its commands have not made")
                return ""
            copy = self.root / "viewers" / file.relative_to(LESSONS).with_suffix("") / mark[1]
            shutil.copytree(run, copy, ignore=RAW_FIELDS, dirs_exist_ok=True)
            page = (run / "index.html").read_text("utf-8")
            scripts.update(re.findall(r'<script type="module">.*</script>', page, re.DOTALL))
            address = self.address(copy, file)
            first = re.findall(r'(?<=<div class="viewer" data-folder=").*?(?=<section>)', page,
                               re.DOTALL)[0]
            return (f'<div class="viewer" data-folder="{address}/{first}'
                    f'<p class="origin"><a href="{address}/index.html">'
                    "the run’s whole page</a></p>")

        return re.sub(r"<!-- viewer: (\S+) -->", viewer, body) + "".join(scripts)
