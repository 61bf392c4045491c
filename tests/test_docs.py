"""The links of the manual lead somewhere, as GitHub shows it and as the app serves it."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from app.presentation.manual.pages import MARKDOWN

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
FILES = sorted([*ROOT.glob("*.md"), *DOCS.rglob("*.md")])


@cache
def tokens(path):
    blocks = MARKDOWN.parse(path.read_text("utf-8"))
    return [token for block in blocks for token in (block, *(block.children or ()))]


def links(path):
    """The file and the anchor of each link and image, but for those to other sites."""
    for token in tokens(path):
        if target := token.attrs.get("href") or token.attrs.get("src"):
            address = urlsplit(target)
            if not address.scheme:
                file = (path.parent / unquote(address.path)).resolve() if address.path else path
                yield target, file, unquote(address.fragment)


def test_every_link_and_anchor_exists():
    broken = [
        f"{path.relative_to(ROOT)}: {target}"
        for path in FILES
        for target, file, anchor in links(path)
        if not file.exists() or (anchor and anchor not in {t.attrs.get("id") for t in tokens(file)})
    ]
    assert broken == []


def test_the_manual_links_only_to_its_own_pages_and_images():
    """The wheel and the server hold nothing else of the repository."""
    served = {*DOCS.rglob("*.md"), *DOCS.glob("images/*")}
    outside = [
        f"{path.relative_to(ROOT)}: {target}"
        for path in DOCS.rglob("*.md")
        for target, file, _ in links(path)
        if file not in served
    ]
    assert outside == []


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    assert {file for _, file, _ in links(index)} == set(DOCS.rglob("*.md")) - {index}
