"""Renders the Markdown pages of the manual. A page's name is its path without `.md`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.anchors import anchors_plugin

from app.bundled import MANUAL

INDEX = "README"
# Anchors are made as GitHub makes them, so that a link works in both places.
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
MARKDOWN.use(anchors_plugin, max_level=6)


@dataclass(frozen=True)
class Section:
    """A heading, with the text and the links between it and the next heading."""

    level: int
    title: str
    anchor: str
    text: str
    links: tuple[str, ...]


@dataclass(frozen=True)
class Page:
    name: str
    html: Markup
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return self.sections[0].title


@cache
def pages() -> Mapping[str, Page]:
    paths = {p.relative_to(MANUAL).with_suffix("").as_posix(): p for p in MANUAL.rglob("*.md")}
    return {name: parse(name, paths[name].read_text("utf-8")) for name in sorted(paths)}


def contents() -> dict[str, list[Page]]:
    """The pages that the index links to, under its headings."""
    known = pages()
    listed = {
        section.title: [known[name] for name in dict.fromkeys(section.links) if name in known]
        for section in known[INDEX].sections[1:]
    }
    return {title: found for title, found in listed.items() if found}


def parse(name: str, source: str) -> Page:
    tokens = MARKDOWN.parse(source)
    for link in _links(tokens):
        # Pages are served in the same tree as their files, so only the suffix changes.
        address = urlsplit(str(link.attrs["href"]))
        if not address.scheme:
            link.attrs["href"] = address._replace(path=address.path.removesuffix(".md")).geturl()
    _label_cells(tokens)
    html = MARKDOWN.renderer.render(tokens, MARKDOWN.options, {})
    # What may scroll sideways must be within reach of the keyboard.
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    return Page(name, Markup(html), tuple(_sections(tokens)))


def _label_cells(tokens: Sequence[Token]) -> None:
    """Give each cell of a table its column's heading, which a phone shows beside it."""
    headings: list[str] = []
    column = 0
    for token, content in pairwise(tokens):
        if token.type == "thead_open":
            headings = []
        elif token.type == "th_open":
            headings.append(_text(content))
        elif token.type == "tr_open":
            column = 0
        elif token.type == "td_open":
            token.attrs["data-label"] = headings[column]
            column += 1


def _sections(tokens: Sequence[Token]) -> Iterator[Section]:
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    for start, end in pairwise([*starts, len(tokens)]):
        heading, title, *body = tokens[start:end]
        yield Section(
            level=int(heading.tag[1:]),
            title=_text(title),
            anchor=str(heading.attrs["id"]),
            text=" ".join(" ".join(map(_text, body)).split()),
            links=tuple(str(link.attrs["href"]) for link in _links(body)),
        )


def _links(tokens: Sequence[Token]) -> list[Token]:
    return [part for token in tokens for part in token.children or () if part.type == "link_open"]


def _text(token: Token) -> str:
    if token.children:
        return "".join(map(_text, token.children))
    return " " if token.type == "softbreak" else token.content
