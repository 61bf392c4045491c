import pytest

FILES = {
    "log-1.csv": "time_s,temperature_c\n0,25\n600,100\n",
    "body.yaml": "base: kim-2007\n",
    "ours.yaml": "base: body.yaml\n",
    "case.yaml": "cell: ours.yaml\nscenario: {kind: profile, ambient: log-1.csv}\n",
    "study.yaml": "case: case.yaml\nsweep: {cell.mass: [40 g, 50 g]}\n",
}


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("run case.yaml --trace log-1.csv", "would be overwritten"),
        ("run case.yaml case.yaml --trace log.csv", "would be overwritten"),
        ("run case.yaml --junit body.yaml", "would be overwritten"),
        ("run case.yaml --junit out --trace out", "a file of their own"),
        ("study study.yaml --csv log-1.csv", "would be overwritten"),
        ("fit trace log-1.csv --base ours.yaml -o body.yaml", "would be overwritten"),
    ],
)
def test_a_command_never_writes_over_a_file_that_it_reads(tcrit, tmp_path, command, message):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    done = tcrit(*command.split())
    assert done.exit_code == 2
    assert message in done.stderr
    assert {name: (tmp_path / name).read_text() for name in FILES} == FILES
