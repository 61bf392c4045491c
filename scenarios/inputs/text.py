"""Bytes to text, as editors, instruments and spreadsheets save it."""

import codecs
from pathlib import Path

from scenarios.inputs.errors import InputError, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# From what `surrogateescape` makes of a byte that is not UTF-8, to its sign in Windows-1252.
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def encoding_of(raw: bytes) -> str:
    """The encoding that the bytes declare or plainly have; failing that, Windows' Western one."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:4096]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # Windows-1252 seldom forms a sign of UTF-8 by chance, while a pasted byte often spoils UTF-8.
    valid = raw.decode("utf-8", "ignore")
    signs = len(valid) - len(valid.encode("ascii", "ignore"))
    return "utf-8" if signs >= len(raw) - len(valid.encode()) else "cp1252"


def decode(raw: bytes) -> str:
    """The text of a file, with `\\n` line ends and no byte-order mark."""
    encoding = encoding_of(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise InputError(
                f"not readable as text ({encoding} fails at byte {error.start}); save it as UTF-8"
            ) from None
        text = raw.decode(encoding, "surrogateescape").translate(_STRAYS)
    # Old editors end a file with Ctrl-Z, and loggers that lose power pad it with NULs.
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("not a text file: it holds binary data")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def size_in_words(size: int) -> str:
    return f"{size / 2**20:g} MiB" if size >= 2**20 else f"{size / 2**10:g} KiB"


def read_file(path: Path, limit: int) -> bytes:
    """The bytes of a file, refused without reading it all where it is past `limit`."""
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {quoted(path, 200)}: {cause}") from None
    if len(raw) > limit:
        raise InputError(f"{quoted(path.name)} is larger than the limit of {size_in_words(limit)}")
    return raw
