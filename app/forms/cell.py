"""The controls of a cell, in which the prefilled contents follow a new mass or shape.

What was measured on the prefilled cell does not stay with a cell whose values were changed.
"""

from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from app.case_data.listing import canonical, digest, is_prose, listed
from app.forms.controls import OMITTED, Block, Control, Reading, State, join
from scenarios import InputError
from scenarios.cells import contents, resizing
from scenarios.cells.contents import Scaling
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Name, Schema

_SCALING = "scaling"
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
class CellBlock(Block):
    """A value that is left as it was prefilled counts as inherited, and any other as given."""

    default_name: str = ""
    """The name of the cell of which the default is a copy."""

    @classmethod
    def of(cls, block: Block) -> "CellBlock":
        follow = FollowMass(
            title="Scale the contents with the mass",
            description="If you change the mass, the reactants, stored energy, electrolyte and "
            "head space below are scaled with it when you submit the form. Any of them that you "
            "change yourself is used as typed. A circuit or electrochemistry is not scaled.",
        )
        fields: dict[str, Control] = {}
        for key, control in block.fields.items():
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
        keys = super().value(name, "", Reading(state))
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
            _drop_record_if_changed(keys, prefilled)
            _follow(keys, prefilled, bool(reading.text(tick)))
        except InputError as error:
            reading.faults += error.under(path).faults
        except (ValidationError, ValueError):
            message = "the cell that this form started from cannot be read; open the form again"
            reading.faults.append(Fault(join(path, "mass"), message))
        return keys


def _physical_digest(keys: dict[str, Any]) -> str:
    """It is the same whatever the units, the cell's name and the words that tell of its values."""
    own = {key: item for key, item in keys.items() if key not in ("name", *resizing.OWN_RECORD)}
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
