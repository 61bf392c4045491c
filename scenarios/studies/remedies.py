"""Each row's remedy. A chunk stores each of its texts once, and a checksum in each row."""

from zlib import crc32

import numpy as np

from scenarios.screening.batch import Columns
from scenarios.verdict.codes import CODES

_GENERAL = np.array([*(code.remedy for code in CODES), ""], object)


def packed(chunk: Columns) -> Columns:
    """The chunk, whose column `remedy` holds texts, as it is stored."""
    rows = chunk["remedy"].tolist()
    keys = {text: crc32(text.encode()) for text in dict.fromkeys(rows)}
    column = np.fromiter(map(keys.__getitem__, rows), np.uint32, len(rows))
    return chunk | {"remedy": column, "remedy_texts": np.array([*keys])}


def of_rows(found: Columns, rows: slice | np.ndarray) -> np.ndarray:
    """Chunks that an earlier release stored have only the codes, with their general remedies."""
    if len(found.get("remedy", ())) != len(found["doubt"]):
        return _GENERAL[found["doubt"][rows]]
    texts = {crc32(text.encode()): text for text in set(found["remedy_texts"].tolist())}
    keys, places = np.unique(found["remedy"][rows], return_inverse=True)
    return np.array([texts[key] for key in keys.tolist()], object)[places]


def shared_by(found: Columns, place: int) -> str:
    """The remedy of all rows whose first doubt is at this place, or else the code's."""
    first, *others = set(of_rows(found, found["doubt"] == place).tolist())
    return CODES[place].remedy if others else str(first)
