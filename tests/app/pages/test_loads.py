"""A load through the form, with its trace uploaded, and back into the form."""

from app.forms import case as case_forms
from scenarios import parse_case


def test_an_uploaded_current_survives_the_form_both_ways(app):
    rows = (f"{row / 10};{row % 7},5" for row in range(3000))
    with app.test_request_context():
        form = case_forms.new_form("load")
        form.state |= {"scenario.load.c_rate": "", "scenario.load.current": "1"}
        raw = "\n".join(["Time [s];Current [A]", *rows]).encode()
        form.upload("scenario.load.current.1", raw, "cycle.csv")
        case = form.parse(parse_case)
        assert case, form.errors
        assert case.scenario.current.values[:3].tolist() == [0.5, 1.5, 2.5]
        again = case_forms.form_of(case.resolved()).parse(parse_case)
    assert again.resolved() == case.resolved()


def test_the_result_of_a_load_plots_voltage_current_charge_and_heat(client):
    case = {"cell": "a123-26650", "scenario": {"kind": "load", "c_rate": 2}}
    created = client.post("/api/v1/cases", json=case)
    page = client.get(f"/cases/{created.json['id']}").text
    for title in ("Voltage", "Current", "State of charge", "Electrical heat by source"):
        assert f">{title}<" in page
