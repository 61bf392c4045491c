"""The JUnit report of a command: one test for each case or entry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from app.cli.output import printable

# An inconclusive case is an error and never a skip, which a pipeline would count as green.
_ELEMENTS = {
    "fail": "failure",
    "inconclusive": "error",
    "bad input": "error",
    "measurement": "skipped",
}


@dataclass(frozen=True)
class Entry:
    classname: str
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
    suite = ElementTree.SubElement(
        root, "testsuite", totals, skipped=str(elements.count("skipped"))
    )
    for entry, name, element in zip(entries, _names(entries), elements, strict=True):
        test = ElementTree.SubElement(
            suite,
            "testcase",
            classname=printable(entry.classname),
            name=name,
            time=f"{entry.seconds:.3f}",
        )
        cause = {"type": entry.status, "message": printable(entry.message)} if element else {}
        ElementTree.SubElement(test, element or "system-out", cause).text = printable(entry.details)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)


def _names(entries: Sequence[Entry]) -> Iterator[str]:
    """GitLab keeps only the first test of a classname and name, so a repeat gets a number."""
    taken: set[tuple[str, str]] = set()
    for entry in entries:
        classname, own = (" ".join(printable(t).split()) for t in (entry.classname, entry.name))
        name, number = own, 1
        while (classname, name) in taken:
            number += 1
            name = f"{own} ({number})"
        taken.add((classname, name))
        yield name
