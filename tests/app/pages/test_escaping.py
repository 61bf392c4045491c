"""Reads everything that a server offers, on whatever route, for users' text that came alive."""

import csv
import io
import re

import openpyxl
import pytest

from tests.app.furnished import TEXT, furnish, known_value


def readable_addresses(app):
    for rule in app.url_map.iter_rules():
        if "GET" in rule.methods and rule.endpoint != "static" and not rule.rule.endswith(".pdf"):
            address = re.sub(
                r"<(?:\w+:)?(\w+)>",
                lambda part, route=rule.rule: str(known_value(route, part[1])),
                rule.rule,
            )
            yield address + ("?ids=1,2" if "compare" in address else "")


@pytest.mark.sqlite_only
@pytest.mark.slow
def test_markup_and_formulas_stay_text_in_every_page_table_and_header(app, client):
    furnish(app, client)
    shown = set()
    for address in readable_addresses(app):
        answer = client.get(address)
        assert answer.status_code < 500, address
        assert "<blink>" not in str(answer.headers), address
        if answer.mimetype == "text/html":
            assert "<blink>" not in answer.text, address
            found = "&lt;blink&gt;{{7*7}}" in answer.text
        elif answer.mimetype == "text/csv":
            cells = [cell for row in csv.reader(io.StringIO(answer.text)) for cell in row]
            assert not any(cell.startswith("=") for cell in cells), address
            found = f"'{TEXT}" in cells
        elif address.partition("?")[0].endswith(".xlsx"):
            book = openpyxl.load_workbook(io.BytesIO(answer.data))
            cells = [cell for sheet in book for row in sheet for cell in row]
            assert all(cell.data_type != "f" for cell in cells), address
            found = any(cell.value == TEXT for cell in cells)
        else:
            continue
        shown |= {address} if found else set()
    assert shown >= {"/cases/1", "/api/v1/cases/export.csv", "/api/v1/cases/export.xlsx"}
