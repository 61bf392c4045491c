"""Gives a server one of everything, under text that must never be taken for anything else."""

from app.jobs.execution import run_queued
from tests.calorimeters import THREE_STEPS, arc_file, heat_wait_seek

API = "/api/v1"
TEXT = '=1+1"></script><blink>{{7*7}}'
NAME = "known"
# Studies, rechecks, fits and limits are jobs, and share their ids.
_IDS = {"rechecks": 2, "fits": 3, "limits": 4}


def known_value(route, parameter):
    """What to put into a route so that it leads to something."""
    if parameter == "name":
        return NAME
    return next((number for area, number in _IDS.items() if f"/{area}/" in route), 1)


def furnish(app, client):
    def post(path, **body):
        answer = client.post(API + path, **body)
        assert answer.status_code in (201, 202), (path, answer.text)

    oven = {"kind": "oven", "temperature": "200 degC", "duration": "1 h"}
    labels = {"project": TEXT, "tags": [TEXT], "notes": TEXT}
    case = {"name": TEXT, "cell": {"base": "kim-2007", "name": TEXT}, "scenario": oven}
    sweep = {"scenario.temperature": {"from": "100 degC", "to": "200 degC", "points": 2}}
    post("/cases", json=case | labels)
    post("/cases/1/reviews", json={"decision": "reject", "comment": TEXT})
    post(
        "/cases/1/measurements",
        data="time_s,temperature_c\n0,25\n60,50\n120,70\n",
        content_type="text/csv",
        query_string={"name": TEXT},
    )
    described = {"name": NAME, "description": TEXT}
    post("/cells", json={"base": "kim-2007", **described}, query_string={"comment": TEXT})
    post("/policies", json={"entries": [{"name": TEXT, "scenario": oven}], **described})
    post(f"/policies/{NAME}/runs", json={"cell": NAME, **labels})
    post("/studies", json={"name": TEXT, "case": case, "sweep": sweep})
    post("/rechecks", json={})
    post(
        "/fits",
        data=arc_file(heat_wait_seek(THREE_STEPS[:1])),
        content_type="application/octet-stream",
        query_string={"kind": "arc", "base": "kim-2007", "filename": TEXT, "name": TEXT},
    )
    post("/limits", json=case, headers={"Prefer": "respond-async"})
    run_queued(app.extensions["engine"])
