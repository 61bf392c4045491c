import re

import pytest

from scenarios.cells.library import cell_names


@pytest.mark.sqlite_only
def test_each_library_cell_has_a_page_and_shows_no_float_noise(client):
    listed = client.get("/cells").text
    for name in cell_names():
        assert f'href="/cells/{name}"' in listed
        for path in (f"/cells/{name}", f"/api/v1/cells/{name}/cell.yaml"):
            answer = client.get(path)
            assert answer.status_code == 200
            assert not re.findall(r"%: \d\.\d*(?:0{9}|9{9})\d", answer.text), path
