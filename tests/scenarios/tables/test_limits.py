import subprocess
import sys
from pathlib import Path

import pytest

from scenarios.inputs.errors import InputError
from scenarios.tables import limits, read_table

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [
        (b"1", limits.MAX_BYTES + 1, "32 MiB"),
        (b"1,2\n", limits.MAX_ROWS + 1, "1,000,000 rows"),
        (b"1,", limits.MAX_COLUMNS + 1, "1,000 columns"),
        (b"1 ", limits.MAX_COLUMNS + 1, "1,000 columns"),
        (b"1," * 99 + b"1\n", 60_000, "5,000,000 cells"),
    ],
    ids=["bytes", "rows", "columns", "spaced columns", "cells"],
)
def test_a_file_past_a_limit_is_refused_with_the_limit(piece, count, message):
    with pytest.raises(InputError, match=message):
        read_table(piece * count)


def test_the_manual_states_the_limits():
    manual = (ROOT / "docs/reference/tables.md").read_text(encoding="utf-8")
    sizes = [f"{size // 2**20} MiB" for size in (limits.MAX_BYTES, limits.MAX_UNPACKED_BYTES)]
    counts = [f"{count:,}" for count in (limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_CELLS)]
    assert [limit for limit in sizes + counts if f"| {limit} |" not in manual] == []


def test_reading_text_loads_no_library_for_other_formats():
    code = (
        "import sys, scenarios.tables as t; t.read_table(b't_s,T_C\\n0,20'); "
        "print({'openpyxl', 'scipy.io'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"
