"""The JUnit report of `tcrit run`: one test a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from app.cli.output import printable

# An inconclusive case is an error and never a skip, which a pipeline would count as green.
_ELEMENTS = {"fail": "failure", "inconclusive": "error", "bad input": "error"}


@dataclass(frozen=True)
class Entry:
    file: str
    name: str
    status: str
    message: str
    details: str
    seconds: float


def report(entries: Sequence[Entry]) -> bytes:
    elements = [_ELEMENTS.get(entry.status) for entry in entries]
    totals = {
        "name": "tcrit",
        "tests": str(len(entries)),
        "failures": str(elements.count("failure")),
        "errors": str(elements.count("error")),
        "time": f"{sum(entry.seconds for entry in entries):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for entry, element in zip(entries, elements, strict=True):
        test = ElementTree.SubElement(
            suite,
            "testcase",
            classname=printable(entry.file),
            name=printable(entry.name),
            time=f"{entry.seconds:.3f}",
        )
        cause = {"type": entry.status, "message": printable(entry.message)} if element else {}
        ElementTree.SubElement(test, element or "system-out", cause).text = printable(entry.details)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
