"""A formula within a sentence is plain text. This finds each, so that no line ends within it."""
import html
import re

from .references import NO_PROSE

BLOCK = re.compile(r"</?(?:p|li|td|th)\b")
OPERATORS = set("=+−×≈<>≤≥≠±∓→")
FUNCTIONS = {"div", "curl", "sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "det"}
NAMES = {"Re", "Rm", "Pm", "Ha", "Ra", "Pr", "Nu", "dx", "dy", "dt"}
SYMBOL = re.compile(r"[\d/|^½¼²³±·×\u0300-\u03ff\u1d00-\u1dbf\u2016\u2032-\u22ff]|\w\(|[a-z][A-Z]")


def is_term(word: str) -> bool:
    bare = word.strip("().,;:?")
    is_letter = len(bare) == 1 and bare not in "aAI"
    return is_letter or bare in FUNCTIONS | NAMES or bool(SYMBOL.search(bare))


def goes_on(formula: list[str], word: str) -> bool:
    last = formula[-1]
    if last in OPERATORS or word in OPERATORS:
        return True
    text = "".join(formula)
    is_open = text.count("(") > text.count(")")
    if last[-1] in ".,;:?" and not is_open:
        return False
    if not (len(formula) > 1 or is_term(last)):
        return False
    return is_term(word) or (is_open and len(word.strip("(),.")) < 3)


def formulas_in(text: str) -> list[list[str]]:
    """Each word that is part of none stands alone."""
    runs: list[list[str]] = []
    for word in re.findall(r"[^ \n]+", text):
        if runs and goes_on(runs[-1], word):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def marked(text: str, before: str, after: str) -> str:
    """What touches a link or a piece of code stays as it is, or a line could end between them."""
    runs = formulas_in(html.unescape(text))
    if not runs:
        return text
    start, end = " " * text[0].isspace(), " " * text[-1].isspace()
    pieces = []
    for k, run in enumerate(runs):
        piece = html.escape(" ".join(run), quote=False)
        touches = ((k == 0 and not start and not BLOCK.match(before))
                   or (k == len(runs) - 1 and not end and not BLOCK.match(after)))
        can_break = len(run) > 1 or re.search(r"\S[/|−+±∓·]\S", run[0])
        pieces.append(f'<span class="inline">{piece}</span>' if can_break and not touches
                      else piece)
    return start + " ".join(pieces) + end


def with_whole_formulas(body: str) -> str:
    result, start, before = "", 0, ""
    for markup in NO_PROSE.finditer(body):
        result += marked(body[start:markup.start()], before, markup[0]) + markup[0]
        start, before = markup.end(), markup[0]
    return result + body[start:]
