"""The form for a case: the schema's controls, with pickers for the cell and the scenario."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from app.case_data.datasheets import as_entered
from app.forms.acknowledge import acknowledge_control
from app.forms.cell import CellBlock
from app.forms.checks import checks_control
from app.forms.controls import OMITTED, Block, Choice, Constant, Control, State, Words
from app.forms.datasheet import FROM_DATASHEET, DatasheetBlock, with_labels
from app.forms.form import Form
from app.forms.layout.arranging import amended
from app.forms.layout.cell import as_questions
from app.forms.points import Points, as_text
from app.forms.scenario.needs import suits
from app.forms.scenario.picker import first_values, scenario_picker
from app.forms.schema import Builder, Schema
from app.forms.signal import Signal
from app.presentation.library import TEAM, cell_groups
from app.storage import definitions, team_cells
from app.web.database_session import database
from scenarios import Case, Cell, InputError
from scenarios.cells.library import DEFAULT_CELL, cell_names, library_cell
from scenarios.inputs.schema import parse
from scenarios.kinds import KINDS

CUSTOM_CELL = "custom"


def case_controls() -> Block:
    """With the latest version of each of the team's cells in the picker."""
    fixed = _fixed_controls()
    picker = fixed.fields["cell"]
    assert isinstance(picker, Choice)
    team = {
        each.name: Constant(
            constant=each.name,
            title=each.name,
            description=f"The team's cell, in its latest version: now {each.version}.",
        )
        for each in definitions.latest(database(), "cell")
    }
    own = {key: picker.options[key] for key in (FROM_DATASHEET, CUSTOM_CELL)}
    headings = dict.fromkeys(team, TEAM) | dict(picker.headings)
    picker = replace(picker, options={**own, **team, **picker.options}, headings=headings)
    return replace(fixed, fields={**fixed.fields, "cell": picker})


def cell_choices() -> list[str]:
    return [*(each.name for each in definitions.latest(database(), "cell")), *cell_names()]


@cache
def cell_controls() -> CellBlock:
    schema = Cell.model_json_schema()
    block = Builder(schema["$defs"], _special).control(schema)
    assert isinstance(block, Block)
    return as_questions(CellBlock.of(block))


@cache
def datasheet_controls() -> DatasheetBlock:
    return DatasheetBlock.of(cell_controls())


@cache
def _fixed_controls() -> Block:
    schema = Case.model_json_schema()
    builder = Builder(schema["$defs"], _special)
    own: dict[str, Control] = {
        "cell": _cell_picker(),
        "scenario": scenario_picker(builder),
        "checks": checks_control(),
        "acknowledge": acknowledge_control(),
        "tags": Words(title="Tags", description="Separated by commas."),
    }
    fields = schema["properties"].items()
    block = Block(fields={key: own.get(key) or builder.control(field) for key, field in fields})
    return amended(block, {"tags": {"advanced": True}})


def new_form(kind: str, cell: str | None = None) -> Form:
    """A kind's example, on the cell given or else on its usual one."""
    chosen = {"datasheet": {}} if cell == FROM_DATASHEET else cell or usual_cell(kind)
    document = {"cell": chosen, "scenario": first_values(kind)}
    return Form.filled(case_controls(), document | {"checks": _usual_checks(kind)})


@cache
def usual_checks_state(kind: str) -> State:
    """The inputs of the checks, as they stand for a kind until they are changed."""
    state: State = {}
    _fixed_controls().fields["checks"].fill(_usual_checks(kind), "checks", state)
    return state


@cache
def _usual_checks(kind: str) -> list[Any]:
    scenario = parse(KINDS[kind], KINDS[kind].example)
    return [check.resolved() for check in scenario.default_checks()]


@cache
def usual_cell(kind: str) -> str:
    """For a link that names a scenario but no cell: the default, or else one that suits it."""
    names = (DEFAULT_CELL, KINDS[kind].example_cell or DEFAULT_CELL, *cell_names())
    suitable = (name for name in names if suits(name, kind))
    return next(suitable, DEFAULT_CELL)


def form_of(resolved: dict[str, Any]) -> Form:
    """A resolved case. Its cell is shown by name only while that name still means the same."""
    name = resolved["cell"].get("name")
    if name in cell_choices() and _values_of(name) == resolved["cell"]:
        resolved = resolved | {"cell": name}
    elif entered := as_entered(resolved["cell"]):
        resolved = resolved | {"cell": entered}
    if (scenario := resolved["scenario"]).get("provenance"):
        own = {key: value for key, value in scenario.items() if key != "provenance"}
        resolved = resolved | {"scenario": own | {"ambient": as_text(scenario)}}
    return Form.filled(case_controls(), resolved)


def customise_cell(form: Form) -> None:
    """Start the custom cell from the cell that is chosen."""
    name, focus = form.state.get("cell", ""), f"cell.{CUSTOM_CELL}.name"
    if name == FROM_DATASHEET:
        cell = Form(_only(form, FROM_DATASHEET), form.state, form.errors).parse(cell_in("cell"))
        if cell:
            _enter(form, CUSTOM_CELL, cell.resolved(), focus)
    elif name in cell_choices():
        _enter(form, CUSTOM_CELL, _values_of(name), focus)
        form.state[focus] = _copy_of(name)["name"]


def enter_datasheet(form: Form, *, of_chosen_cell: bool = False) -> None:
    """Turn to the datasheet: as it stands in the form, or that of the cell that is chosen."""
    name, focus = form.state.get("cell", ""), f"cell.{FROM_DATASHEET}.datasheet.chemistry"
    if not (of_chosen_cell and name in cell_choices()):
        form.state["cell"], form.focus = FROM_DATASHEET, focus
    elif entered := entered_copy(_values_of(name)):
        _enter(form, FROM_DATASHEET, entered, focus)
    else:
        customise_cell(form)


def entered_copy(cell: dict[str, Any]) -> dict[str, Any] | None:
    """What was entered for a cell of a class, without the library's name and description."""
    entered = as_entered(cell)
    if entered and cell["name"] in cell_names():
        return {key: value for key, value in entered.items() if key not in ("name", "description")}
    return entered


def _enter(form: Form, way: str, values: dict[str, Any], focus: str) -> None:
    """What was typed for the other way of entering a cell stays."""
    _only(form, way).fill({"cell": values}, "", form.state)
    form.focus = focus


def _only(form: Form, way: str) -> Block:
    picker = form.root.fields["cell"]
    assert isinstance(picker, Choice)
    return Block(fields={"cell": replace(picker, options={way: picker.options[way]})})


def cell_in(key: str) -> Callable[[dict[str, Any]], Cell]:
    """A parser for a form that holds a cell under this key."""

    def read(document: dict[str, Any]) -> Cell:
        try:
            return team_cells.read_cell(document[key])
        except InputError as error:
            raise error.under(key) from None

    return read


def _copy_of(name: str) -> dict[str, Any]:
    return _values_of(name) | {"name": f"{name} (modified)"}


def _values_of(name: str) -> dict[str, Any]:
    if name in cell_names():
        return library_cell(name).resolved()
    return definitions.get(database(), "cell", name).document


def _special(schema: Schema) -> Control | None:
    if schema.get("title") == "Provenance":
        return Constant(constant=OMITTED)  # it stands on top of the table's text
    if schema.get("title") == "Datasheet" and "properties" in schema:
        block = Builder({}).control(schema)
        assert isinstance(block, Block)
        return with_labels(block)
    if "x-signal" in schema:
        return Signal(role=schema["x-signal"])
    return Points() if schema.get("items") == {"$ref": "#/$defs/Point"} else None


def _cell_picker() -> Choice:
    options: dict[str, Control] = {FROM_DATASHEET: datasheet_controls()}
    options[CUSTOM_CELL] = replace(
        cell_controls(),
        title="Custom cell…",
        description="",
        default=_copy_of(DEFAULT_CELL),
        default_name=DEFAULT_CELL,
    )
    headings = dict.fromkeys(options, "Your own cell")
    for heading, cells in cell_groups(cell_names()).items():
        for name, label in cells.items():
            description = library_cell(name).description or ""
            options[name] = Constant(constant=name, title=label, description=description)
            headings[name] = heading
    return Choice(
        title="Cell", options=options, headings=headings, default=DEFAULT_CELL, required=True
    )


@cache
def class_cells() -> frozenset[str]:
    return frozenset(name for name in cell_names() if as_entered(library_cell(name).resolved()))
