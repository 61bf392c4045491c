"""The refusal that is a question."""

from collections.abc import Mapping, Sequence

from scenarios.inputs.errors import InputError


class Ambiguity(InputError):
    """The file can be read in several ways, and the user must say which.

    `role` is a column's role, answered through `choices` with one of `columns` (headers by
    1-based number) or of `units`; or it is "sheet" or "decimal", answered through that argument
    of `read_table` with one of `options`. A caller's own option may be asked for likewise.
    """

    def __init__(
        self,
        message: str,
        role: str,
        *,
        columns: Mapping[int, str] | None = None,
        units: Sequence[str] = (),
        options: Sequence[str] = (),
    ) -> None:
        super().__init__(message)
        self.role = role
        self.columns = dict(columns or {})
        self.units = tuple(units)
        self.options = tuple(options)
