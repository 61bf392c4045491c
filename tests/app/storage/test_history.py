import html
import re
from datetime import UTC, datetime, timedelta

import pytest

CASES = "/api/v1/cases"


@pytest.fixture(autouse=True)
def _three_cases(client, oven_case):
    heater = {"kind": "heater", "power": "30 W", "ambient": "25 degC", "duration": "20 min"}
    for case in (
        oven_case(80, name="Übergabe 100% mild"),
        oven_case(200, name="Hot box"),
        {"name": "Film", "cell": "ozdemir-2022", "scenario": heater},
    ):
        assert client.post(CASES, json=case).status_code == 201


def found(client, **filters):
    return [case["id"] for case in client.get(CASES, query_string=filters).json["items"]]


def test_each_filter_narrows_the_list(client):
    today = datetime.now(UTC).date()
    for filters, expected in (
        ({}, [3, 2, 1]),
        ({"q": "üBERGABE"}, [1]),
        ({"q": "box kim"}, [2]),
        ({"q": "%"}, [1]),
        ({"q": "' OR 1=1 --"}, []),
        ({"cell": "ozdemir-2022"}, [3]),
        ({"kind": "oven", "verdict": "fail"}, [2]),
        ({"min_exposure_c": "79,5", "max_exposure_c": 100}, [1]),
        ({"min_exposure_c": 200, "max_exposure_c": 200}, [2]),
        ({"min_peak_c": 200}, [3, 2]),
        ({"max_peak_c": 100}, [1]),
        ({"since": today - timedelta(1), "until": today}, [3, 2, 1]),
        ({"since": today + timedelta(1)}, []),
        ({"until": today - timedelta(2)}, []),
    ):
        assert found(client, **filters) == expected, filters


def test_a_new_case_does_not_shift_the_next_page(client, oven_case):
    first = client.get(CASES, query_string={"limit": 1, "kind": "oven"}).json
    client.post(CASES, json=oven_case())
    second = client.get(first["next"]).json
    assert [case["id"] for case in first["items"] + second["items"]] == [2, 1]
    assert second["next"] is None


def test_the_page_links_lead_to_older_cases_and_back(client):
    def follow(page, relation):
        return client.get(html.unescape(re.search(f'rel="{relation}" href="(.*?)"', page)[1])).text

    first = client.get("/history?limit=2").text
    second = follow(first, "next")
    assert re.findall(r'href="/cases/(\d+)"', second) == ["1"]
    assert 'rel="next"' not in second
    assert re.findall(r'href="/cases/(\d+)"', follow(second, "prev")) == ["3", "2"]


def test_a_bad_filter_is_refused_by_name(client):
    refused = client.get(f"{CASES}?verdit=pass&min_peak_c=nan&since=yesterday&limit=0")
    assert refused.status_code == 422
    fields = {fault["field"] for fault in refused.json["faults"]}
    assert fields == {"verdit", "min_peak_c", "since", "limit"}


def test_the_page_keeps_a_bad_filter_and_marks_it(client):
    page = client.get("/history?min_peak_c=hot")
    assert page.status_code == 422
    assert re.search(r'value="hot"[^>]*aria-invalid="true"', page.text)
