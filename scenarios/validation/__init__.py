"""The validation record: every comparison of Tcrit with another solver or with a measurement.

To add comparisons, write a module `sources/NAME.py`. `sources/A/B.py` has the name `A_B`.

    TITLE = "Gu and Wang's cell"                    # its heading
    METHOD = "What was run, and what was chosen."   # a short paragraph
    DATA = ("arc-21700/NMC_SOC100_M1.txt",)         # optional: what it reads in the data folder
    EXTRA = ("electrochem", "pybamm")               # optional: an extra, and its package
    SLOW = True                                     # optional: over about two seconds

    def rows(data: Path) -> Iterator[Row]:
        paper = Comparison("gu-wang, Fig. 5", "predicted", cell=None)
        yield paper.near("Mean rise at 3C", 40, model, "K", tolerance=5, reason="If it misses.")
        yield paper.near("Runaway time", 2771, model, "s", relative=0.07)
        yield paper.between("Peak", 205, 370, model, "°C")      # None for an open end
        yield paper.fact("It vents", True, model)

The module must import quickly and without its extra. Then `python -m scenarios.validation NAME`
writes `validation_record/recorded/NAME.json`, which ships: pages show it, and `tcrit validate`
falls back on it where the data or the extra is missing. `python -m scenarios.validation --doc
docs/reference/validation.md` writes the manual's page from the recorded files.

A row that misses stays in, and must have a `reason`. A row that names a library `cell` is part of
the record that results of that cell show.
"""

from scenarios.validation_record.rows import Basis, Comparison, Row

__all__ = ["Basis", "Comparison", "Row"]
