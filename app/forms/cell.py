"""The controls of a cell, in which the prefilled contents follow a new mass or shape.

What was measured on the prefilled cell does not stay with a cell whose values were changed. A cell
of a class is estimated again when its datasheet or its body is changed.
"""

from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from app.case_data.datasheets import in_full
from app.case_data.listing import canonical, digest, is_prose, listed
from app.forms.cell_tests import Tests, tests_control
from app.forms.controls import OMITTED, Block, Control, Hidden, Reading, State, join
from scenarios import InputError
from scenarios.cells import contents, resizing
from scenarios.cells.classes import estimation
from scenarios.cells.contents import Scaling
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Name, Schema

_SCALING = "scaling"
_GARBLED = "the cell that this form started from cannot be read; open the form again"
_DROPPED = "If you leave this as it was prefilled and change a value of the cell, it is dropped."


class _Prefilled(Schema):
    """What the controls held when they were filled. The page carries it in a hidden input."""

    name: Name
    body: resizing.Body | None
    values: dict[str, str]  # those that go with the cell's size, by path
    digests: dict[str, str]  # of the blocks that only the unchanged cell may keep
    physical_digest: str
    has_electrochemistry: bool
    scaling: list[Scaling]


@dataclass(frozen=True, kw_only=True)
class FollowMass(Control):
    """The tick box that lets the contents follow the mass, and a note on how they already have."""

    macro = "follow_mass"

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = "on"

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return OMITTED


@dataclass(frozen=True, kw_only=True)
class TestedBlock(Block):
    """A cell whose prefilled tests do not pass unnoticed to another cell."""

    def fill(self, value: Any, name: str, state: State) -> None:
        super().fill(value, name, state)
        if isinstance(tests := self.fields.get("tests"), Tests) and value and value.get("tests"):
            tests.belong_to(super().value(name, "", Reading(state)), join(name, "tests"), state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        try:
            keys = super().value(name, path, reading)
        except ValidationError:
            reading.faults.append(Fault(join(path, "tests"), _GARBLED))
            fields = {key: each for key, each in self.fields.items() if key != "tests"}
            return Block(fields=fields).value(name, path, reading)
        if isinstance(tests := self.fields.get("tests"), Tests):
            tests.check_against(keys, join(name, "tests"), join(path, "tests"), reading)
        return keys


@dataclass(frozen=True, kw_only=True)
class CellBlock(TestedBlock):
    """A value that is left as it was prefilled counts as inherited, and any other as given."""

    default_name: str = ""
    """The name of the cell of which the default is a copy."""

    @classmethod
    def of(cls, block: Block) -> "CellBlock":
        follow = FollowMass(
            title="Scale the contents with the mass",
            description="If you change the mass, the reactants, stored energy, electrolyte and "
            "head space below are scaled with it when you submit the form. Any of them that you "
            "change yourself is used as typed. A circuit or electrochemistry is not scaled. "
            "A cell from a datasheet is estimated again instead.",
        )
        fields: dict[str, Control] = {}
        own = {"tests": tests_control(), "estimated": Hidden()}
        for key, control in {**block.fields, **own}.items():
            if key == "reactions":
                fields[_SCALING] = follow
            if key in resizing.OWN_RECORD:
                control = replace(control, description=f"{control.description} {_DROPPED}".strip())
            fields.setdefault(key, control)
        return cls(**vars(replace(block, fields=fields)))

    def fill(self, value: Any, name: str, state: State) -> None:
        super().fill(value, name, state)
        value = value or {}
        # Read back, so that a value which is left alone is later read as the very same text.
        keys = Block.value(self, name, "", Reading(state))
        places = resizing.places_in(keys | {"circuit": value.get("circuit")})
        prefilled = _Prefilled(
            name=self.default_name if value is self.default else value.get("name", ""),
            body=resizing.Body.of(keys),
            values={path: str(block[key]) for path, block, key in places},
            digests={key: digest(keys.get(key)) for key in resizing.OWN_RECORD},
            physical_digest=_physical_digest(keys),
            has_electrochemistry="electrochemistry" in value,
            scaling=value.get(_SCALING) or [],
        )
        reactions = [reaction["name"] for reaction in value.get("reactions", ())]
        notes = (contents.in_words(each, reactions) for each in prefilled.scaling)
        state[f"{join(name, _SCALING)}:note"] = " ".join(notes)
        state[f"{join(name, _SCALING)}:prefilled"] = prefilled.model_dump_json()

    def value(self, name: str, path: str, reading: Reading) -> Any:
        keys, tick = super().value(name, path, reading), join(name, _SCALING)
        if not (carried := reading.text(f"{tick}:prefilled")):
            return keys
        try:
            prefilled = _Prefilled.model_validate_json(carried)
            if (again := _estimated_again(keys, prefilled, bool(reading.text(tick)))) is not None:
                return again
            _drop_record_if_changed(keys, prefilled)
            _follow(keys, prefilled, bool(reading.text(tick)))
        except InputError as error:
            reading.faults += error.under(path).faults
        except (ValidationError, ValueError):
            reading.faults.append(Fault(join(path, "mass"), _GARBLED))
        return keys


def _estimated_again(
    keys: dict[str, Any], prefilled: _Prefilled, scale: bool
) -> dict[str, Any] | None:
    """For a new datasheet or body, the keys less those that the class gave for the earlier ones."""
    if "datasheet" in keys and "estimated" not in keys:
        message = "would not replace the values below; enter the cell from its datasheet instead"
        raise InputError(message, "datasheet")
    body, before = resizing.Body.of(keys), prefilled.body
    if not (keys.get("datasheet") and keys.get("estimated") and body and before):
        return None
    same_sheet = estimation.is_current(keys)
    if same_sheet and not (scale and body.differs_from(before)):
        return None
    earlier = before.resolved()
    try:
        own = estimation.without_estimate(keys | earlier, in_full)
    except InputError:
        if same_sheet:  # the contents are no longer the class's, and follow the mass
            return None
        raise
    for key in earlier:
        if body.differs_from(body.model_copy(update={key: getattr(before, key)})):
            own[key] = keys[key]
    # What the user has written over the class's own is kept.
    record = keys["estimated"]
    given = {key: value for key, value in earlier.items() if key not in record["keys"]}
    then = in_full({"datasheet": record["datasheet"], **given})
    now = in_full(keys | earlier | {"datasheet": record["datasheet"]})
    for key in ("name", "description", "uncertainty", "evidence"):
        own.pop(key, None)
        if now.get(key) != then[key] and (key in keys or key == "uncertainty"):
            own[key] = keys.get(key)
    if digest(keys.get("tested_range")) == prefilled.digests["tested_range"]:
        own.pop("tested_range", None)
    return own


def _physical_digest(keys: dict[str, Any]) -> str:
    """It is the same whatever the units, the cell's name and the words that tell of its values."""
    words = ("name", "tests", *resizing.OWN_RECORD)
    own = {key: item for key, item in keys.items() if key not in words}
    values = ((path, value) for path, value in listed(own, "cell") if not is_prose(path))
    return digest({path: str(canonical(value)) for path, value in values})


def _drop_record_if_changed(keys: dict[str, Any], prefilled: _Prefilled) -> None:
    if _physical_digest(keys) != prefilled.physical_digest:
        for key, untouched in prefilled.digests.items():
            if digest(keys.get(key)) == untouched:
                keys.pop(key, None)


def _follow(keys: dict[str, Any], prefilled: _Prefilled, scale: bool) -> None:
    body = resizing.Body.of(keys)
    if body is None or prefilled.body is None:
        return
    if body.differs_from(prefilled.body) and not scale:
        return
    _mark_untouched(keys, prefilled.values)
    same = prefilled.has_electrochemistry and "electrochemistry" in keys
    resizing.resize_keys(
        keys, prefilled.name, prefilled.body, prefilled.scaling, same_electrochemistry=same
    )


def _mark_untouched(keys: dict[str, Any], prefilled: dict[str, str]) -> None:
    places = list(resizing.places_in(keys))
    # A reaction that was only renamed has the amount of one that is no longer there.
    gone = prefilled.keys() - {path for path, _, _ in places}
    renamed = [prefilled[path] for path in gone if path.startswith("reactions.")]
    for path, block, key in places:
        before = [prefilled[path]] if path in prefilled else renamed
        if isinstance(block[key], str) and canonical(block[key]) in map(canonical, before):
            block[key] = resizing.Inherited(block[key])
