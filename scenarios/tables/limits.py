"""How large a table may be."""

from scenarios.inputs.errors import InputError

MAX_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 128 * 2**20  # of a workbook or a MATLAB file, which are compressed
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
_AROUND_A_TABLE = 2_000  # rows of titles, headers and footers


def check_rows(filled: int, most: int | None) -> None:
    """Stop at a lower limit of the caller's, such as a batch's."""
    if most and filled > most + _AROUND_A_TABLE:
        raise InputError(f"the table has more than the limit of {most:,} rows; split it")


def check_shape(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (max(cells, rows * columns), MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"the table has more than the limit of {limit:,} {what}; "
                "keep only the part that is needed"
            )


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB"
        )
