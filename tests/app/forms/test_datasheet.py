import pytest

from app.forms.case import case_controls, customise_cell, form_of, new_form
from app.forms.form import Form
from scenarios import parse_case
from scenarios.cells.library import cell_names
from tests.app.forms.test_case import Inputs

pytestmark = pytest.mark.sqlite_only

OWN, FULL = "cell.from-datasheet", "cell.custom"
SHEET = {"chemistry": "nmc", "format": "18650", "capacity": "2.5 Ah"}
TYPED = {"datasheet.chemistry": "nmc", "datasheet.format": "18650", "datasheet.capacity": "2.5"}
ARC = {"kind": "arc"}
HEATER = {"kind": "heater", "power": "20 W", "duration": "1 h"}
TESTS = [
    {"scenario": HEATER, "runaway_time": "9 min", "source": "A\nB"},
    {"scenario": {"kind": "oven", "temperature": "150 degC", "hold": "1 h"}, "runaway": False},
    {"passed": "un-38.3-t2", "source": "No. 7"},
    {"scenario": ARC, "runaway_temperature": "205 degC", "soc": 0.5, "source": "C\nD"},
    {"scenario": {"kind": "oven", "temperature": "140 °C"}, "vented": False},
    {"passed": "iec-62133-2"},
    {"scenario": ARC, "runaway": True},
]


def cell_of(**keys):
    return parse_case({"cell": {"datasheet": SHEET} | keys, "scenario": ARC}).cell.resolved()


def under(prefix, typed):
    return {f"{prefix}.{key}": text for key, text in typed.items()}


@pytest.fixture
def submitted(app):
    """The cell that a page or a form's state gives with some changes, or else the errors."""

    def parse(page, changes=()):
        with app.test_request_context():
            state = page if isinstance(page, dict) else Inputs(page).values
            form = Form(case_controls(), state | dict(changes))
            case = form.parse(parse_case)
        return case.cell.resolved() if case else form.errors

    return parse


@pytest.fixture
def press(client):
    return lambda page, button, changes=(): client.post(
        "/", data=Inputs(page).values | dict(changes) | {"button": button}
    )


@pytest.fixture
def opened(app):
    """The state of the form in which a stored case with this cell is edited."""

    def state(cell, in_full=False):
        with app.test_request_context():
            form = form_of(parse_case({"cell": cell, "scenario": ARC}).resolved())
            if in_full:
                customise_cell(form)
        return form.state

    return state


def test_a_datasheet_is_offered_first_and_every_library_cell_stays_in_the_list(app):
    with app.test_request_context():
        first, *others = case_controls().fields["cell"].options
    assert first == "from-datasheet"
    assert set(others) == {"custom", *cell_names()}


def test_a_datasheet_and_its_tests_are_typed_as_an_engineer_has_them(client, press, submitted):
    typed = TYPED | {
        "mass": "45",
        "shape.diameter": "18",
        "shape.height": "65",
        "tests.passed.iec-62133-2:on": "on",
        "tests.arc.0.onset_temperature": "95",
        "tests.ul.0.vent_temperature": "147",
        "tests.ul.0.source": "Report 12",
        "tests.oven.0.temperature": "150",
        "tests.oven.0.duration": "30",
        "tests.oven.0.runaway": "false",
        "tests.oven.0.soc": "50",
    }
    ul = {"kind": "standard", "name": "ul-9540a-cell"}
    oven = {"kind": "oven", "temperature": "150 °C", "duration": "30 min"}
    page = press(press(client.get("/"), "datasheet"), f"add {OWN}.tests.arc", under(OWN, typed))
    assert submitted(page) == cell_of(
        mass="45 g",
        shape={"kind": "cylinder", "diameter": "18 mm", "height": "65 mm"},
        tests=[
            {"passed": "iec-62133-2"},
            {"scenario": ARC, "onset_temperature": "95 °C"},
            {"scenario": ul, "vent_temperature": "147 °C", "source": "Report 12"},
            {"scenario": oven, "runaway": False, "soc": 0.5},
        ],
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"datasheet.chemistry": "unset"}, "datasheet.chemistry"),
        ({"datasheet.capacity": "2500"}, "datasheet.capacity"),
        ({"shape.height": "65"}, "shape.diameter"),
        ({"shape.height": "65", "shape.diameter": "18", "shape.width": "9"}, "shape.width"),
        ({"tests.arc.0.source": "Only this"}, "tests.arc.0"),
        (
            {"tests.oven.0.temperature": "150", "tests.oven.0.runaway": "false"},
            "tests.oven.0.duration",
        ),
        (
            {"tests.oven.0.duration": "9", "tests.oven.0.runaway": "false"},
            "tests.oven.0.temperature",
        ),
        ({"tests:prefilled": "{"}, "tests"),
        ({"other": "mass: 1 g"}, "other"),
    ],
)
def test_a_fault_of_a_datasheet_stands_at_its_field(app, submitted, changes, field):
    with app.test_request_context():
        blank = new_form("arc", "from-datasheet").state
    errors = submitted(blank, under(OWN, TYPED | changes))
    assert list(errors) == [f"{OWN}.{field}"]


def test_every_kind_of_test_survives_both_editors_in_its_order(submit, opened, press, submitted):
    cell = cell_of(tests=TESTS, name="Ours", emissivity=0.3, specific_heat="1100 J/kg/K")
    page = submit("/", **opened(cell), button="update")
    assert Inputs(page).values["cell"] == "from-datasheet"
    assert "Heater (power 20 W, duration 1 h). Runaway time 9 min." in page.text
    assert submitted(page) == cell
    assert submitted(press(page, "customise")) == cell


def test_a_cell_whose_class_was_overridden_opens_with_every_value(opened, submitted):
    cell = cell_of(short={"trigger_temperature": "170 °C"}, tests=TESTS[2:3])
    page = opened(cell)
    assert page["cell"] == "custom"
    assert submitted(page) == cell
    assert list(submitted(opened(cell | {"tests": None}), {f"{FULL}.datasheet.capacity": "3"})) == [
        f"{FULL}.datasheet"
    ]


@pytest.mark.parametrize("way", [OWN, FULL])
@pytest.mark.parametrize(
    ("typed", "keys"),
    [
        ({"datasheet.capacity": "3"}, {"datasheet": SHEET | {"capacity": "3 Ah"}}),
        ({"mass": "42", "description": "Ours."}, {"mass": "42 g", "description": "Ours."}),
    ],
)
def test_a_changed_cell_is_estimated_again_and_its_tests_are_asked_about(
    opened, submitted, way, typed, keys
):
    page = opened(cell_of(tests=TESTS[2:3]), in_full=way == FULL)
    assert list(submitted(page, under(way, typed))) == [f"{way}.tests.still_hold"]
    vouched = submitted(page, under(way, typed | {"tests.still_hold": "on"}))
    assert vouched == cell_of(tests=TESTS[2:3], **keys)
    untested = submitted(page, under(way, typed | {"tests.passed.un-38.3-t2:on": ""}))
    assert untested == cell_of(**keys)


def test_a_datasheet_is_not_taken_over_another_cells_kinetics(app, submitted):
    with app.test_request_context():
        state = new_form("arc").state | {"cell": "custom"}
    errors = submitted(state, under(FULL, TYPED | {"datasheet:on": "on"}))
    assert list(errors) == [f"{FULL}.datasheet"]


def test_a_library_class_opens_as_its_datasheet(client, press):
    values = Inputs(press(client.get("/?cell=lfp-prismatic-280ah"), "its-datasheet")).values
    shown = [values[f"{OWN}.{key}"] for key in ("datasheet.capacity", "shape.width", "name")]
    assert shown == ["280", "174", ""]


def test_a_team_cell_is_saved_and_edited_by_its_datasheet(client):
    def save(address, changes):
        return client.post("/cells", data=Inputs(client.get(address)).values | changes)

    assert save("/cells/new?base=from-datasheet", TYPED | {"name": "Ours"}).status_code == 303
    assert "(estimated)" in client.get("/cells/Ours").text
    assert save("/cells/Ours/edit", {"datasheet.capacity": "3"}).status_code == 303
    expected = cell_of(name="Ours", datasheet=SHEET | {"capacity": "3 Ah"})
    assert client.get("/api/v1/cells/Ours").json == expected
    in_full = Inputs(save("/cells/Ours/edit", {"button": "customise"})).values
    assert "reactions.0.heat" in in_full
    assert client.post("/cells", data=in_full).status_code == 303
    assert client.get("/api/v1/cells/Ours").json == expected
