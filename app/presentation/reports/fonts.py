"""The fonts of a PDF: DejaVu Sans, which Matplotlib ships, and this machine's for what it lacks."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from fontTools.ttLib import TTLibError
from fpdf import FPDF
from matplotlib.font_manager import fontManager
from matplotlib.ft2font import FT2Font

FAMILY = "sans"
_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
_FILES = {"": _FOLDER / "DejaVuSans.ttf", "B": _FOLDER / "DejaVuSans-Bold.ttf"}
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=%|°C|(?:K|s|min|h|W|mm|g|Ah)\b)")


class Fonts:
    def __init__(self, pdf: FPDF) -> None:
        self._pdf = pdf
        self._fallbacks: list[str] = []
        for style, file in _FILES.items():
            pdf.add_font(FAMILY, style, file)

    def settable(self, text: str) -> str:
        """Text of which no character is lost: one that no font has is shown by its code."""
        # A line does not break between a number and its unit.
        return _BEFORE_A_UNIT.sub("\xa0", _replaced(text, self._with_fallback))

    def _with_fallback(self, character: str) -> str:
        if (file := _font_with(character)) is None:
            return _code(character)
        if file not in self._fallbacks:
            try:
                self._pdf.add_font(file, "", file)
            except (ValueError, KeyError, NotImplementedError, TTLibError):
                return _code(character)
            self._fallbacks.append(file)
            self._pdf.set_fallback_fonts(self._fallbacks, exact_match=False)
        return character


def plottable(text: str) -> str:
    """Likewise for a plot, which has only DejaVu Sans."""
    return _replaced(text, _code)


def _replaced(text: str, stand_in: Callable[[str], str]) -> str:
    text = re.sub(r"[^\S\n]|[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", unicodedata.normalize("NFC", text))
    known = _shipped()
    return "".join(each if each == "\n" or ord(each) in known else stand_in(each) for each in text)


def _code(character: str) -> str:
    return f"[U+{ord(character):04X}]"


@cache
def _shipped() -> frozenset[int]:
    return frozenset.intersection(*(_characters(str(file)) for file in _FILES.values()))


@lru_cache(maxsize=4096)
def _font_with(character: str) -> str | None:
    return next((file for file in _installed() if ord(character) in _characters(file)), None)


@cache
def _installed() -> list[str]:
    plain = (font for font in fontManager.ttflist if font.style == "normal" and font.weight == 400)
    # Matplotlib's other fonts are for mathematics, or hold only placeholders.
    files = {str(font.fname) for font in plain if Path(font.fname).parent != _FOLDER}
    return [str(_FILES[""]), *sorted(file for file in files if "emoji" not in file.lower())]


@cache
def _characters(file: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(file).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()
