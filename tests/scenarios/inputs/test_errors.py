import pytest

from scenarios.inputs.errors import unknown


@pytest.mark.parametrize(
    ("given", "meant"),
    [("temprature", "temperature"), ("temp", "temperature"), ("CHEN2021", "Chen2020")],
)
def test_a_misspelt_or_shortened_name_is_told_the_one_that_was_meant(given, meant):
    message = unknown("key", given, ["steps", "temperature", "Chen2020"])
    assert message.endswith(f"did you mean '{meant}'?")


def test_a_name_that_is_like_none_is_told_them_all():
    assert unknown("key", "xyz", ["ramp", "hold"]).endswith("use one of: ramp, hold")
