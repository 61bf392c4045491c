"""Fills a database with made-up cases by bulk insert, indexed as `app.storage.cases.store` would.

Their results come from a rule of thumb, not from the model, and they have no trace.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from sqlalchemy import Connection, insert

from app.case_data import nearness
from app.storage import cases
from app.storage.models.cases import CaseContent, StoredCase
from app.storage.models.search import CasePlace, CaseTerm
from app.storage.search import terms
from scenarios import __version__, parse_case

CELLS = ("kim-2007", "ozdemir-2022")
SETTINGS = {
    "oven": {
        "temperature": [f"{tenths / 10} °C" for tenths in range(600, 2200)],
        "duration": [f"{minutes} min" for minutes in range(10, 600, 5)],
        "convection": [f"{halves / 2} W/m^2/K" for halves in range(6, 60)],
    },
    "heater": {
        "power": [f"{tenths / 10} W" for tenths in range(10, 1000)],
        "duration": [f"{minutes} min" for minutes in range(10, 600, 5)],
        "ambient": [f"{halves / 2} °C" for halves in range(120)],
    },
}
BATCH = 10_000
_WORDS = ("supplier", "audit", "prototype", "transport", "storage", "rework", "incoming", "aged")
_START = datetime(2020, 1, 1, tzinfo=UTC)


@dataclass
class Family:
    """The cases of one cell and kind, each being an index into every list of `SETTINGS`."""

    kind: str
    template: dict[str, Any]
    ids: list[int] = field(default_factory=list)
    picks: list[np.ndarray] = field(default_factory=list)

    def draw(self, chance: np.random.Generator, count: int) -> np.ndarray:
        sizes = [len(values) for values in SETTINGS[self.kind].values()]
        return chance.integers(sizes, size=(count, len(sizes)))

    def case(self, pick: np.ndarray) -> dict[str, Any]:
        settings = SETTINGS[self.kind].items()
        chosen = {key: values[at] for (key, values), at in zip(settings, pick, strict=True)}
        return self.template | {"scenario": self.template["scenario"] | chosen}

    def features(self, picks: np.ndarray) -> dict[str, Any]:
        found: dict[str, Any] = nearness.features(self.template)
        for (key, values), column in zip(SETTINGS[self.kind].items(), picks.T, strict=True):
            steps = [nearness.features({"scenario": {key: v}})[f"scenario.{key}"] for v in values]
            found[f"scenario.{key}"] = np.array(steps)[column]
        return found


def families() -> list[Family]:
    made = []
    for cell in CELLS:
        for kind, settings in SETTINGS.items():
            scenario = {"kind": kind} | {key: values[0] for key, values in settings.items()}
            made.append(Family(kind, parse_case({"cell": cell, "scenario": scenario}).resolved()))
    return made


def fill(connection: Connection, groups: list[Family], first: int) -> None:
    """One batch, with the ids from `first` on."""
    chance = np.random.default_rng(first)
    member_of = chance.integers(len(groups), size=BATCH)
    rows, contents, places = [], [], []
    for number, family in enumerate(groups):
        ids = (first + np.flatnonzero(member_of == number)).tolist()
        picks = family.draw(chance, len(ids))
        family.ids += ids
        family.picks.append(picks)
        sketches = nearness.sketch(family.features(picks))
        keys = nearness.places(family.kind, sketches).tolist()
        for case_id, pick, sketch, own in zip(ids, picks.tolist(), sketches, keys, strict=True):
            case = family.case(pick)
            rows.append(
                _row(case_id, case, pick[0] / len(next(iter(SETTINGS[family.kind].values()))))
            )
            contents.append({"case_id": case_id, "inputs": case, "result": {}, "trace": b""})
            places += [{"place": at, "case_id": case_id, "sketch": sketch.tobytes()} for at in own]
    rows.sort(key=lambda row: row["id"])
    contents.sort(key=lambda row: row["case_id"])
    for table, values in (
        (StoredCase, rows),
        (CaseContent, contents),
        (CasePlace, places),
        (CaseTerm, list(_terms(rows))),
    ):
        connection.execute(insert(table), values)


def _row(case_id: int, case: dict[str, Any], severity: float) -> dict[str, Any]:
    kind, fails = case["scenario"]["kind"], severity > 0.55
    unsure = kind == "oven" and severity > 0.54
    ambient = 60 + 160 * severity if kind == "oven" else 25.0
    result = {"margin_k": 148 - ambient if kind == "oven" else None, "events": {"runaway": fails}}
    row = cases.derived(case, result) | {
        "id": case_id,
        "created_at": _START + timedelta(minutes=2 * case_id),
        "name": f"{_WORDS[case_id % 8].title()} lot {case_id // 7}",
        "cell": case["cell"]["name"],
        "kind": kind,
        "verdict": "fail" if fails else "inconclusive" if unsure else "pass",
        "exposure_temperature_c": ambient,
        "peak_temperature_c": 60 + 160 * severity + 400 * fails,
        "runaway_time_s": 600 / severity if fails else None,
        "version": __version__,
        "project": f"Project {case_id // 20_000}",
        "tags": [f"rig {case_id % 50}"],
        "notes": "Swollen on arrival." if case_id % 9973 == 0 else None,
    }
    return row | {"search_text": terms.search_text(row, case, result)}


def _terms(rows: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    holders = {
        (term, row["id"] // terms.BLOCK): row["id"]
        for row in rows
        for term in row["search_text"].strip(" ").split(" ")
    }
    return ({"term": term, "case_id": holder} for (term, _), holder in holders.items())
