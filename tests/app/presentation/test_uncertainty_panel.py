from app.presentation.panels.uncertainty import scatter_panel


def test_a_percentile_out_of_range_says_on_which_side_it_lies():
    scatter = {
        "critical_oven_temperature_c": {"p5": None, "p50": 140.0, "p95": None},
        "runaway_time_s": {"p5": 60.0, "p50": None, "p95": None},
    }
    critical, runaway = scatter_panel(scatter, []).rows
    assert [cell.split()[0] for cell in critical[1:]] == ["Below", "140.0", "Above"]
    assert runaway[2:] == ("No runaway", "No runaway")
