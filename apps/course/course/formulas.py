"""Displayed formulas. A browser breaks no line of MathML, so each also comes in pieces."""
import re

FORMULA = re.compile(r"```math\n(.*?)\n *```", re.DOTALL)
TOKEN = re.compile(r"\\(?:[bB]igg?[lr]?|left|right)\s*(?:\\?[^\w\s])|\\[a-zA-Z]+|\\.|.")
OPENING = re.compile(r"\\left\W.*|\\begin|\\langle|.*[({\[]")
CLOSING = re.compile(r"\\right\W.*|\\end|\\rangle|.*[)}\]]")
GAPS = {r"\qquad", r"\quad"}
RELATIONS = {"=", r"\le", r"\ge", r"\approx"}
SIGNS = {"+", "-", r"\pm", r"\mp"}


def number_of(tex: str) -> str | None:
    number = re.search(r"\\qquad\s*\((\d+)\)\s*$", tex)
    return number[1] if number else None


def split_before(marks: set[str], tex: str) -> list[str]:
    """Cuts only outside all brackets, so that each piece is a formula by itself."""
    pieces, depth, last = [""], 0, ""
    for token in TOKEN.findall(tex):
        is_operand = last in {"", "^", "_"} | RELATIONS  # as the signs of z^+ and a = -b
        if token in marks and depth == 0 and not is_operand:
            pieces.append("")
        pieces[-1] += token
        depth += 1 if OPENING.fullmatch(token) else -1 if CLOSING.fullmatch(token) else 0
        last = token.strip() or last
    return pieces


def rows_of(tex: str) -> list[str]:
    """A narrow page has no room to align rows."""
    aligned = re.fullmatch(r"\\begin\{aligned\}(.*)\\end\{aligned\}(.*)", tex)
    if not aligned or r"\begin" in aligned[1]:
        return [tex]
    rows = re.split(r"\\\\(?:\[\w+\])?", aligned[1] + aligned[2])
    return [re.sub(r",\s*&", r", \\qquad ", row).replace("&", "") for row in rows]


def span(kind: str, parts: list[str]) -> str:
    return f'<span class="{kind}">{" ".join(parts)}</span>'


def side(tex: str) -> str:
    """The {} gives a sign at the start of a piece the space that it has between two terms."""
    terms = [term.strip() for term in split_before(SIGNS, tex)]
    return span("side", [f"$${{}}{term} {{}}$$" for term in terms])


def clause(tex: str) -> str:
    tex = re.sub(r"^\s*\\q?quad", "", tex).strip()
    return span("clause", [side(part) for part in split_before(RELATIONS, tex)]) if tex else ""


def displayed(formula: re.Match[str]) -> str:
    """The style shows the whole or the pieces. They wrap at gaps first, and at signs last."""
    tex = " ".join(formula[1].split())
    rows = [span("line", [clause(part) for part in split_before(GAPS, row)])
            for row in rows_of(tex)]
    anchor = f' id="equation-{number_of(tex)}"' if number_of(tex) else ""
    forms = span("whole", [f"$${tex}$$"]) + span("broken", rows)
    return f'<span class="formula"{anchor}>{forms}</span>'


def for_browsers(mathml: str) -> str:
    """pandoc writes a tilde that browsers cannot centre, and big brackets that stay small."""
    mathml = mathml.replace(">\N{COMBINING TILDE}</mo>", ">~</mo>")
    # The row lets a bracket grow under an exponent too.
    return re.sub(r'<mo minsize="([\d.]+)" maxsize="\1" stretchy="false"(.*?</mo>)',
                  r'<mrow><mo minsize="\1em" maxsize="\1em" stretchy="true"\2<mi></mi></mrow>',
                  mathml)
