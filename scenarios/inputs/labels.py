"""Which values of a document are labels: text, however much they look like numbers."""

from collections.abc import Sequence

_LABELS = {
    *("name", "project", "tags", "notes", "comment", "description", "source"),
    # These refer to something by its label.
    *("base", "file", "sheet", "sample", "reaction", "electrolyte_reaction"),
}
_KEYED_BY_LABEL = ("reactions", "cells")


def is_label(path: Sequence[str]) -> bool:
    """Whether the value at these keys is one. A key may be a dotted path, as in a study."""
    keys = [key for key in ".".join(path).split(".") if not key.isdecimal()]
    if keys[-1:] == ["cell"]:
        return "scenario" not in keys  # which counts its cells
    return bool(keys) and (keys[-1] in _LABELS or keys[-2:-1] == ["evidence"])


def has_labels_as_keys(path: Sequence[str]) -> bool:
    return bool(path) and path[-1].rpartition(".")[2] in _KEYED_BY_LABEL
