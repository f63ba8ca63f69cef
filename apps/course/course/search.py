"""The page that searches. It holds all the text, since a page from a file can fetch nothing."""
import html
import json
import re

Entry = dict[str, str]


def plain(markup: str) -> str:
    markup = re.sub(r"<(math|script)\b.*?</\1>|<!--.*?-->", " ", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def entries_of(body: str, title: str, address: str) -> list[Entry]:
    """One for each section of a page."""
    opening, *rest = re.split(r'<h[23] id="([^"]*)">(.*?)</h[23]>', body)
    sections = [{"title": f"{title}: {plain(heading)}", "address": f"{address}#{anchor}",
                 "text": plain(text)} for anchor, heading, text in zip(*3 * [iter(rest)])]
    return [{"title": title, "address": address, "text": plain(opening)}, *sections]


def body_of(entries: list[Entry]) -> str:
    index = json.dumps(entries, ensure_ascii=False).replace("<", r"\u003c")
    return ('<h1>Search</h1>\n<p id="count" role="status"></p>\n<ol id="found"></ol>\n'
            f'<script type="application/json" id="index">{index}</script>\n')
