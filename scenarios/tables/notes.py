"""Lists and line numbers as the reader's sentences give them."""

from collections.abc import Sequence

_MOST_SHOWN = 8


def listed(items: Sequence[str], joint: str = "and") -> str:
    """`a, b and c`, cut short where the list is long."""
    if len(items) > _MOST_SHOWN:
        items = [*items[: _MOST_SHOWN - 1], f"{len(items) - _MOST_SHOWN + 1} more"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def skipped(lines: Sequence[int], why: str) -> list[str]:
    """The note on rows that were left out, if any were."""
    if not lines:
        return []
    return [f"Skipped {len(lines):,} row{'s' * (len(lines) > 1)} {why}: {lines_in_words(lines)}."]


def lines_in_words(lines: Sequence[int]) -> str:
    """`line 4`, or `lines 4 to 6 and 9`."""
    runs: list[list[int]] = []
    for line in lines:
        if runs and line == runs[-1][1] + 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    spans = [f"{first} to {last}" if last > first else str(first) for first, last in runs]
    return f"line{'s' * (len(lines) > 1)} {listed(spans)}"
