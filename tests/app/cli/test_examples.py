from pathlib import Path

SOURCE = Path(__file__).parents[3] / "examples"


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_every_example_is_copied(tcrit):
    assert tcrit("examples").exit_code == 0
    assert files(Path("examples")) == files(SOURCE)


def test_no_file_is_overwritten(tcrit):
    Path("mine").mkdir()
    Path("mine/oven.yaml").write_text("edited")
    Path("mine/stack.yaml").symlink_to("../elsewhere.yaml")

    run = tcrit("examples", "mine")

    assert run.exit_code == 0
    assert f"Kept {Path('mine/oven.yaml')}" in run.output
    assert Path("mine/oven.yaml").read_text() == "edited"
    assert not Path("elsewhere.yaml").exists()
    assert Path("mine/heater.yaml").is_file()


def test_a_file_in_the_way_of_a_folder_is_bad_input(tcrit):
    Path("taken").write_text("")
    assert tcrit("examples", "taken").exit_code == 2
    below = tcrit("examples", "taken/below")
    assert below.exit_code == 2
    assert "Cannot write" in below.output
