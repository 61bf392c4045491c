"""Measured temperature traces, attached to a stored case."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Literal

import numpy as np
from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.storage import audit, traces
from app.storage.models.cases import Measurement, StoredCase
from app.storage.query import Query, Text
from scenarios import InputError, tables
from scenarios.inputs import units
from scenarios.tables.thinning import thin

MAX_ATTACHED = 6
MAX_POINTS = 5000


class Attaching(Query):
    """How to read a measured trace."""

    name: Text | None = Field(None, description="The trace's name in plots.")
    shift: Text | None = Field(
        None, description="A time that is added to the file's times, as in -5 min."
    )
    time: Text | None = Field(None, description="The column of times: COLUMN, or COLUMN:UNIT.")
    temperature: Text | None = Field(
        None, description="The column of temperatures: COLUMN, or COLUMN:UNIT."
    )
    sheet: Text | None = Field(None, description="The sheet to read from a workbook.")
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark that the file uses."
    )


def attach(
    session: Session, stored: StoredCase, raw: bytes, filename: str, how: Attaching, actor: str
) -> Measurement:
    if len(of(session, stored)) >= MAX_ATTACHED:
        raise InputError(
            f"a case may have at most {MAX_ATTACHED} measured traces; remove one first"
        )
    predicted = traces.unpack(stored.content.trace).get("time_s", np.zeros(1))
    times, kelvin, notes = _read(raw, filename, how, float(predicted[-1]))
    measurement = Measurement(
        case_id=stored.id,
        created_at=datetime.now(UTC),
        created_by=actor,
        name=" ".join((how.name or filename.replace("\x00", "")).split())[:200] or "Measurement",
        notes=notes,
        trace=traces.pack({"time_s": times, "temperature_c": units.celsius(kelvin)}),
    )
    session.add(measurement)
    session.flush()
    audit.record(session, actor, "case.attach", f"case {stored.id}", {"name": measurement.name})
    return measurement


def remove(session: Session, stored: StoredCase, measurement_id: int, actor: str) -> bool:
    """Whether the case had it."""
    for each in of(session, stored):
        if each.id == measurement_id:
            session.delete(each)
            audit.record(session, actor, "case.detach", f"case {stored.id}", {"name": each.name})
            return True
    return False


def of(session: Session, stored: StoredCase) -> Sequence[Measurement]:
    query = select(Measurement).where(Measurement.case_id == stored.id).order_by(Measurement.id)
    return session.scalars(query).all()


def _read(
    raw: bytes, filename: str, how: Attaching, end: float
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    try:
        shift = units.TIME.parse(how.shift or "0 s")
    except ValueError as error:
        raise InputError(str(error), "shift") from None
    table = tables.read_table(raw, filename, sheet=how.sheet, decimal=how.decimal)
    choices = {role: given for role in ("time", "temperature") if (given := getattr(how, role))}
    series = tables.read_measurement(table, [tables.TIME, tables.TEMPERATURE], choices)
    tables.require_forward_time(series)
    times, kelvin = series["time"], series["temperature"]
    notes = [*series.notes, *series.warnings]
    if times[-1] == times[0]:
        raise InputError("a trace needs at least two rows at different times")
    if np.abs(times + shift).max() > 1e13:
        raise InputError("holds a time that no test can have; check the columns")
    if times[0] > end and not how.shift:
        shift = units.Quantity(-times[0])
        notes.append(
            "The trace's times start after the case has ended, so they are counted from its "
            "first row."
        )
    elif shift:
        notes.append(f"Its times are shifted by {shift.text}.")
    kept, miss = thin(times, kelvin, MAX_POINTS)
    if len(kept) < len(times):
        notes.append(
            f"Kept {len(kept):,} of {len(times):,} rows, which follow the others within "
            f"{miss:.2g} K."
        )
    return times[kept] + shift, kelvin[kept], notes
