import io
import struct

import numpy as np
import pytest
from scipy.io import savemat

from scenarios.inputs.errors import InputError
from scenarios.tables import Ambiguity, limits, read_table

LOG = {"time_s": [0.0, 1.5, 3.0], "Temp_degC": np.array([20, 21, 22], "uint8"), "mass": 45.0}


def saved(variables, **options):
    savemat(file := io.BytesIO(), variables, **options)
    return file.getvalue()


@pytest.mark.parametrize("variables", [LOG, {"meas": LOG}])
@pytest.mark.parametrize("options", [{}, {"do_compression": True, "oned_as": "column"}])
def test_vectors_of_one_length_are_the_columns(trace, variables, options):
    series = trace(saved(variables, **options))
    assert list(series["time"]) == [0, 1.5, 3]
    assert series["temperature"] == pytest.approx([293.15, 294.15, 295.15])
    assert any("'mass'" in note for note in series.notes)


def test_a_cell_array_of_text_is_a_column(trace):
    stamps = np.array(["3/11/2017 8:47:03 AM", "3/11/2017 8:48:03 AM"], dtype=object)
    series = trace(saved({"meas": {"TimeStamp": stamps, "T_C": [20.0, 21.0]}}))
    assert list(series["time"]) == [0, 60]


def test_several_structs_are_asked_about(trace):
    raw = saved({"first": LOG, "second": LOG})
    with pytest.raises(Ambiguity) as asked:
        trace(raw)
    assert asked.value.options == ("first", "second")
    assert len(trace(raw, sheet="second")) == 3


def test_a_file_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(saved({"x": np.zeros(200_000)}, do_compression=True))


def test_a_struct_of_a_huge_declared_size_is_refused():
    raw = saved({"meas": LOG}).replace(
        struct.pack("<4i", 5, 8, 1, 1), struct.pack("<4i", 5, 8, 9999, 9999), 1
    )
    with pytest.raises(InputError, match="limit"):
        read_table(raw)


def test_a_file_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="not a readable MATLAB"):
        read_table(saved({"meas": LOG})[:-60])


def test_version_7_3_is_refused_with_the_remedy():
    with pytest.raises(InputError, match="-v7"):
        read_table(b"MATLAB 7.3 MAT-file".ljust(600))


def test_a_file_that_crashes_scipy_is_refused():
    numbers, unknown_type = struct.pack("<2i", 9, 24), struct.pack("<2i", 200, 24)
    with pytest.raises(InputError, match="not a readable MATLAB"):
        read_table(saved({"meas": LOG}).replace(numbers, unknown_type))
