import pytest

from app.formatting import as_written, label_and_unit, quantity, spreadsheet_text, tidy
from scenarios.cells.library import cell_names, library_cell


@pytest.mark.parametrize(
    ("key", "value", "label", "text"),
    [
        ("peak_rate_k_per_s", 12.3456, "Peak rate", "12.35 K/s"),
        ("warning_time_s", 900, "Warning time", "15.0 min"),
        ("opening_temperature_c", 140.26, "Opening temperature", "140.3 °C"),
        ("sei_j", 2500, "SEI", "2.5 kJ"),
        ("mass_lost_g", None, "Mass lost", "–"),
        ("opened", False, "Opened", "No"),
    ],
)
def test_a_key_gives_its_own_label_and_unit(key, value, label, text):
    found_label, unit = label_and_unit(key)
    assert (found_label, quantity(value, unit)) == (label, text)


def test_a_formula_stays_text_in_a_spreadsheet():
    assert spreadsheet_text("=1+1") == "'=1+1"


def test_no_input_is_shown_with_the_noise_of_binary_arithmetic():
    assert (
        as_written("0 %: 0.23850000000000002; 9 %: 0.6409999999999999") == "0 %: 0.2385; 9 %: 0.641"
    )
    assert as_written("1.000000001 V") == "1.000000001 V"
    for name in cell_names():
        text = str(library_cell(name).resolved())
        assert tidy(text) == text, name
