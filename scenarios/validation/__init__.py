"""The validation record: every comparison of Tcrit with another solver or with a measurement.

To add comparisons, write a module `sources/NAME.py`. `sources/A/B.py` has the name `A_B`.

    TITLE = "Gu and Wang's cell"                    # its heading
    METHOD = "What was run, and what was chosen."   # a short paragraph
    DATA = ("arc-21700/NMC_SOC100_M1.txt",)         # optional: what it reads in the data folder
    EXTRA = ("electrochem", "pybamm")               # optional: an extra, and its package
    SLOW = True                                     # optional: over about two seconds

    def rows(data: Path) -> Iterator[Row]:
        paper = Comparison("gu-wang, Fig. 6", "predicted", cell=None, measured=False)
        yield paper.near("Rise", 40, model, "K", tolerance=5, reason="Why.", unsafe="below")
        yield paper.near("Runaway time", 2771, model, "s", relative=0.07)
        yield paper.between("Peak", 205, 370, model, "°C")      # None for an open end
        yield paper.fact("It vents", True, model)

The module must import quickly and without its extra. Then `python -m scenarios.validation NAME`
writes `validation_record/recorded/NAME.json`, which ships: pages show it, and `tcrit validate`
falls back on it where the data or the extra is missing. `python -m scenarios.validation --doc
docs/reference/validation.md` writes the manual's page from the recorded files.

A row that misses stays in. It must have a `reason` and name its `unsafe` side. If the paper does
not print enough to derive its figure, the row is `underdetermined`, and its reason gives the
balance that shows this. A row that names a library `cell` is in the record that its results show.

One published value is one row. A row must be able to fail, so it never reads back an input, and
never follows from symmetry, from a rule of the verdicts or from arithmetic in its own script.
"""

from scenarios.validation_record.rows import Basis, Comparison, Row

__all__ = ["Basis", "Comparison", "Row"]
