"""The tables of a study's summary, for its page and for the command line."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.formatting import ABSENT, label_and_unit, number, quantity
from app.presentation.panels.panel import Panel, Status
from app.presentation.panels.uncertainty import scatter_panel
from app.presentation.studies.parts import name_of, value_text
from scenarios.words import percent

Summary = Mapping[str, Any]

_BOUNDARY_ROWS, _WORST_ROWS = 12, 10
_EDGES = {
    ("pass", "below"): "passes up to",
    ("pass", "above"): "passes from",
    ("fail", "below"): "the nominal cell fails above",
    ("fail", "above"): "the nominal cell fails below",
}


def panels_of(summary: Summary) -> list[Panel]:
    return [panel for panel in _panels(summary) if panel.rows or panel.notes]


def doubts_panel(summary: Summary) -> Panel:
    """It has no rows if no case is in doubt, or if the stored summary does not tell."""
    rows = [
        (each["code"], f"{each['cases']:,}", each["remedy"]) for each in summary.get("doubts", ())
    ]
    note = "Each case is counted under its first doubt. Screen it by itself to see them all."
    headings = ("Doubt", "Cases", "What to do")
    return Panel("Why cases are inconclusive", rows, headings, [note], wide=True)


def worst_rows_panel(summary: Summary) -> Panel | None:
    """For a batch: its first rows from the worst, each with its reason."""
    if "rows" not in summary:
        return None
    order = ("bad input", "fail", "inconclusive", "pass")
    worst = sorted(summary["rows"], key=lambda row: order.index(row["verdict"]))[:_WORST_ROWS]
    rows: list[tuple[str | Status, ...]] = [
        (f"{row['row']}. {row['name'] or ''}", _status(row["verdict"]), _outcome(row))
        for row in worst
    ]
    title = "Cases" if len(worst) == summary["cases"] else f"The worst {len(worst)} cases"
    return Panel(title, rows, ("Row", "Verdict", "Result"), wide=True)


def _outcome(row: Summary) -> str:
    if row["fault"]:
        return row["fault"]
    said = row.get("reason") or ""
    if not said and row["runaway_time_s"] is not None:
        said = f"A cell runs away after {quantity(row['runaway_time_s'], 's')}."
    elif not said:
        said = f"The temperature peaks at {quantity(row['peak_temperature_c'], '°C')}."
    if (chance := _chance(row)) != ABSENT:
        said += f" The chance of spreading is {chance.lower()}."
    if row.get("warnings"):  # they say what a pass acknowledges
        return f"{said} {row['warnings']}"
    return f"{said} It acknowledges {row['acknowledged']}." if row.get("acknowledged") else said


def _panels(summary: Summary) -> Iterator[Panel]:
    if "boundary" in summary:
        yield _boundary(summary["boundary"])
        if "crosswise" in summary["boundary"]:
            yield _boundary(summary["boundary"]["crosswise"], "Boundary along the other axis")
    if "uncertainty" in summary:
        spreading = summary["uncertainty"].get("propagation")
        yield scatter_panel(summary["uncertainty"], [spreading["summary"]] if spreading else [])
    if "effects" in summary:
        yield _effects(summary)
    if "indices" in summary:
        yield _indices(summary["indices"])
    if "rows" in summary:
        yield _rows(summary["rows"])


def _boundary(boundary: Summary, title: str = "Boundary") -> Panel:
    along, across, lines = boundary["along"], boundary["across"], boundary["lines"]
    name = name_of(along["path"])
    if not any(line["edges"] for line in lines):
        where = f" at the swept values of the {name_of(across['path']).lower()}" if across else ""
        note = f"No change of verdict was found along the {name.lower()}{where}."
        verdict, *others = {line.get("verdict") for line in lines}
        if not others:
            return Panel(
                title, notes=[f"{note} The verdict is “{verdict}” throughout." if verdict else note]
            )
    notes = []
    if len(lines) > _BOUNDARY_ROWS and not isinstance(lines[0]["at"], str):
        notes.append(f"These are {_BOUNDARY_ROWS} of the {len(lines)} lines on which it was found.")
        last = _BOUNDARY_ROWS - 1
        lines = [lines[row * (len(lines) - 1) // last] for row in range(_BOUNDARY_ROWS)]

    def in_words(line: Summary) -> str:
        edges = (
            f"{_EDGES[at['edge'], at['safer']]} {value_text(along, at['value'], at['safer'])}"
            for at in line["edges"]
        )
        # A summary that an earlier release stored does not name the verdict.
        same = f"{line['verdict']} throughout" if "verdict" in line else "no change of verdict"
        return "; ".join(edges) or same

    if not across:
        return Panel(title, [(name, in_words(lines[0]))], wide=True)
    rows = [(value_text(across, line["at"]), in_words(line)) for line in lines]
    return Panel(title, rows, (name_of(across["path"]), name), notes, wide=True)


def _effects(summary: Summary) -> Panel:
    label, unit = label_and_unit(summary["output"])

    def outcome(end: Summary) -> tuple[str, Status]:
        return quantity(end["output"], unit), _status(end["verdict"])

    rows: list[tuple[str | Status, ...]] = [("As it stands", "", *outcome(summary["baseline"]))]
    rows += [
        (name_of(effect["path"]), value_text(effect, end["value"]), *outcome(end))
        for effect in summary["effects"]
        for end in (effect["low"], effect["high"])
    ]
    return Panel("One at a time", rows, ("Value", "Set to", label, "Verdict"), wide=True)


def _indices(indices: list[Summary]) -> Panel:
    def figure(row: Summary, name: str) -> str:
        best, low, high = (row[name + end] for end in ("", "_low", "_high"))
        return ABSENT if None in (best, low, high) else f"{best:.3f} ({low:.3f} to {high:.3f})"

    rows = [
        (name_of(row["path"]), figure(row, "first_order"), figure(row, "total")) for row in indices
    ]
    note = "Shares of the variance, with 95 % intervals. The total includes interactions."
    return Panel("Sobol indices", rows, ("Value", "First order", "Total"), [note], wide=True)


def _rows(rows: list[Summary]) -> Panel:
    figures = ("Runaway", "Peak", "Samples failing", "Chance of spreading", "Median delay")
    words = ("Fault", "Doubt", "Why", "Acknowledged", "Warnings")
    headings = ("Row", "Name", "Verdict", *figures, *words)
    cells: list[tuple[str | Status, ...]] = [
        (
            number(row["row"]),
            row["name"],
            _status(row["verdict"]),
            quantity(row["runaway_time_s"], "s"),
            quantity(row["peak_temperature_c"], "°C"),
            ABSENT if row["failure_probability"] is None else percent(row["failure_probability"]),
            _chance(row),
            quantity(row.get("median_propagation_delay_s"), "s"),
            row["fault"],
            row.get("doubt") or "",
            row.get("reason") or "",
            row.get("acknowledged") or "",
            row.get("warnings") or "",
        )
        for row in rows
    ]
    used = [at for at in range(len(headings)) if any(row[at] not in ("", ABSENT) for row in cells)]
    shown = [[row[at] for at in used] for row in cells]
    return Panel("Figures of each case", shown, [headings[at] for at in used], wide=True)


def _chance(row: Summary) -> str:
    if (chance := row.get("propagation_probability")) is None:
        return ABSENT
    low, high = (percent(row[f"propagation_probability_{end}"]) for end in ("low", "high"))
    return f"{percent(chance)} ({low} to {high})" if chance else f"Under {high}"


def _status(verdict: str) -> Status:
    return Status("flag" if verdict == "bad input" else verdict, verdict.capitalize())
