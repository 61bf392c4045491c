"""Follows the manual's instructions as a reader would.

A YAML block is saved under the name that ends the sentence before it. Each line of a shell block
is run, and must exit with the code in its comment, or else with 0.
"""

import re
import shlex
from glob import glob
from pathlib import Path

import pytest
from pypdf import PdfReader

from app.bundled import MANUAL
from app.presentation.manual.pages import MARKDOWN

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def follow(tcrit, database_url):
    def run(line):
        program, *words = shlex.split(line, comments=True)
        assert program == "tcrit"
        done = tcrit(*(name for word in words for name in (glob(word) if "*" in word else [word])))
        stated = re.search(r"# exit code (\d)", line)
        assert done.exit_code == (int(stated[1]) if stated else 0), f"{line}\n{done.output}"
        return done.output

    def follow(page):
        sentence, printed = "", []
        for token in MARKDOWN.parse((MANUAL / page).read_text("utf-8")):
            if token.type == "inline":
                sentence = token.content
            elif token.info == "yaml":
                file = Path(re.search(r"`([^`]+)`:$", sentence)[1])
                file.parent.mkdir(exist_ok=True)
                file.write_text(token.content, "utf-8")
            elif token.info == "sh":
                printed += map(run, token.content.splitlines())
        return "\n".join(printed)

    return follow


@pytest.mark.slow
def test_the_tutorial_leads_from_a_datasheet_to_an_approved_summary(follow):
    printed = follow("tutorial.md")

    assert "hottest oven that passes" in printed
    assert "Stored as policy run 1" in printed
    summary = PdfReader("summary.pdf").pages
    text = " ".join(page.extract_text() for page in summary)
    assert len(summary) <= 2
    assert "Supplier A 18650" in text
    assert "approved" in text.lower()


def test_the_pipeline_step_writes_its_report(follow):
    follow("guide/pipeline.md")
    assert "A week of storage" in Path("reports/tcrit.xml").read_text("utf-8")
