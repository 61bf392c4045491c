"""The result's named sections, whatever they are: each key gives its own label and unit."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.formatting import label_and_unit, quantity, words
from app.presentation.panels.panel import Panel


def build(screening: Screening) -> Iterator[Panel]:
    for name, section in screening.result.get("details", {}).items():
        if name in ("maps", "profiles", "gas"):  # these are drawn, or have their own panels
            continue
        if isinstance(section, list):
            keys = list(dict.fromkeys(key for row in section for key in row))
            rows = [[_value(key, row.get(key)) for key in keys] for row in section]
            headings = [label_and_unit(key)[0] for key in keys]
            yield Panel(words(name), rows, headings, wide=len(keys) > 3)
        else:
            pairs = [(label_and_unit(key)[0], _value(key, value)) for key, value in section.items()]
            yield Panel(words(name), pairs)


def _value(key: str, value: object) -> str:
    return quantity(value, label_and_unit(key)[1])
