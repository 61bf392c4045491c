"""A test with no criterion, which a policy reports as a measurement and does not judge."""

from typing import Final, Self

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.case_data.caveats import leading_explanation
from app.case_data.explanation import Explanation
from app.case_data.screening import Screening
from app.presentation.panels.panel import Status
from app.storage import definitions
from app.storage.models.cases import StoredCase
from scenarios.verdict.codes import Code

MEASUREMENT: Final = "measurement"


class Readings(BaseModel):
    """What a test with no criterion would measure on the nominal cell."""

    vent_temperature_c: float | None = Field(description="Null if no vent opens.")
    runaway_temperature_c: float | None = Field(description="Null if the cell does not run away.")
    has_vent: bool = Field(description="False if the cell's values describe no vent.")

    @classmethod
    def of(cls, screening: Screening) -> Self:
        """At the heated surface, where the test's thermocouple is."""
        surface = screening.result["details"].get("heated_surface", {})
        vent, runaway = (
            surface.get(f"at_{name}_c") or screening.event(name).get("temperature_c")
            for name in ("vent", "runaway")
        )
        has_vent = "vent" in screening.case["cell"] and screening.case["venting"]
        return cls(vent_temperature_c=vent, runaway_temperature_c=runaway, has_vent=has_vent)

    def in_words(self) -> str:
        vent, runaway = self.vent_temperature_c, self.runaway_temperature_c
        vents = "does not vent" if vent is None else f"vents at {vent:.0f} °C"
        runs = "does not run away" if runaway is None else f"runs away at {runaway:.0f} °C"
        if not self.has_vent:
            return f"The cell {runs}. Its vent is not modelled."
        if vent is None and runaway is not None:
            return f"The cell {runs}, without venting first."
        return f"The cell {vents} and {runs}."


def has_measured(screening: Screening) -> bool:
    """A solve that did not finish has measured nothing."""
    return all(each["code"] != Code.SOLVE_FAILED for each in screening.result.get("doubts", ()))


def is_measurement(session: Session, stored: StoredCase) -> bool:
    """Whether the policy that stored this case took it as one. Its stored verdict is unchanged."""
    if stored.kind != "standard" or not stored.policy:
        return False
    policy = definitions.find(session, "policy", f"{stored.policy}@{stored.policy_version}")
    screening = Screening(stored.content.inputs, stored.content.result, {})
    entries = [
        each
        for each in (policy.document["entries"] if policy else ())
        if each["scenario"].get("name") == screening.case["scenario"]["name"]
        and each.get("name") in (None, "", stored.name)
    ]
    # If the case may have come from an entry that is judged, its verdict must show.
    return {each.get("measurement") for each in entries} == {True} and has_measured(screening)


def shown_verdict(session: Session, case_id: int) -> str:
    """The word that people read for a stored case."""
    stored = session.get_one(StoredCase, case_id)
    return MEASUREMENT if is_measurement(session, stored) else stored.verdict


def shown_status(verdict: str) -> Status:
    return Status("neutral" if verdict == MEASUREMENT else verdict, verdict.capitalize())


def shown_explanation(screening: Screening, verdict: str) -> Explanation:
    """A measurement's readings stand in place of the reasons for a verdict."""
    if verdict != MEASUREMENT:
        return leading_explanation(screening)
    return Explanation.of(screening.result | {"reasons": [Readings.of(screening).in_words()]})
