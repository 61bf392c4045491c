"""How large a document may be.

YAML is slow to read, so it has lower limits than JSON. Tcrit writes as JSON what exceeds them.
"""

from scenarios.inputs.errors import InputError
from scenarios.inputs.text import size_in_words

MAX_DOCUMENT_BYTES = 4 * 2**20
"""Of YAML, and of a case or a cell in a request. The largest profile, load and BPX file fit."""
MAX_VALUES = 150_000
MAX_JSON_BYTES = 32 * 2**20
"""A batch or a policy can need this much."""
MAX_JSON_VALUES = 1_000_000
MAX_DEPTH = 20
MAX_BPX_BYTES = 2 * 2**20


def too_deep() -> InputError:
    return InputError(
        f"the document is nested more than {MAX_DEPTH} levels deep, or a YAML alias refers "
        "to itself"
    )


def too_many(limit: int) -> InputError:
    return InputError(f"holds more than {limit:,} values, counting each key and each alias in full")


def too_large(limit: int) -> InputError:
    larger = f"; only valid JSON may have up to {size_in_words(MAX_JSON_BYTES)}"
    return InputError(
        f"larger than the limit of {size_in_words(limit)}{larger * (limit < MAX_JSON_BYTES)}"
    )
