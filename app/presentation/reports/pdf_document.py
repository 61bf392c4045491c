"""The pages of a PDF, and how each block of a report is set on them."""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from fpdf import FPDF, FontFace
from fpdf.drawing import color_from_hex_string as colour
from PIL import Image

from app.formatting import moment
from app.presentation.key_figures import KeyFigure
from app.presentation.panels.panel import Panel, Status
from app.presentation.plotting.chart import GRID, INK, MUTED
from app.presentation.reports.fonts import FAMILY, Fonts, plottable
from app.presentation.reports.pictures import EQUATION_DPI, equation_picture
from app.presentation.reports.report import COLOURS, SIGNS, WASHES, Equation, Outcome, Report
from scenarios import __version__

NAVY = "#10263c"
_MM_PER_POINT = 25.4 / 72
_TABLE_POINTS = 8.0
# A row cannot be higher than a page, so longer text goes on in the next.
_MAX_CELL = 400
_MAX_VALUE = 1010


class Document(FPDF):
    """Lengths are in millimetres, and sizes of type in points."""

    def __init__(self, report: Report) -> None:
        super().__init__(format="A4")
        self._report = report
        self._fonts = Fonts(self)
        # Otherwise {nb} in a name would become the number of pages.
        self.alias_nb_pages("")
        self.set_margins(18, 14)
        self.set_auto_page_break(True, 20)
        self.set_title(report.summary.title)
        self.set_creator(f"Tcrit {__version__}")
        self.set_lang("en")

    def footer(self) -> None:
        report = self._report
        self.set_y(-14)
        self.style(7, MUTED)
        about = (
            f"{report.subject} · inputs {report.inputs_hash[:12]} · made {moment(report.made_at)}"
        )
        self.cell(self.epw - 20, 5, f"Tcrit, {about} · not a certification")
        self.cell(20, 5, f"Page {self.page_no()}", align="R")

    def words(
        self, text: str, size: float = 8.5, ink: str = INK, bold: bool = False, after: float = 1
    ) -> None:
        text = self._fonts.settable(text)
        self.style(size, ink, bold)
        self.multi_cell(0, 1.4 * size * _MM_PER_POINT, text, align="L", new_x="LMARGIN")
        self.ln(after)

    def bullet(self, text: str) -> None:
        self.style(_TABLE_POINTS, INK)
        self.cell(4, 3.9, "•")
        self.multi_cell(0, 3.9, text, align="L", new_x="LMARGIN")
        self.ln(0.5)

    def heading(self, text: str, room: float, size: float = 13) -> None:
        self.keep(room)
        self.ln(size / 3)
        self.start_section(text)
        self.words(text, size, NAVY, bold=True, after=0.5)
        self.rule(NAVY)
        self.ln(size / 8)

    def rule(self, ink: str) -> None:
        self.set_draw_color(colour(ink))
        self.line(self.l_margin, self.y, self.w - self.r_margin, self.y)

    def banner(self, verdict: Status, headline: str) -> None:
        """The verdict, and its first reason on its right or, if it is long, below it."""
        ink = COLOURS.get(verdict.tone, MUTED)
        label, headline = (self._fonts.settable(text) for text in (_text(verdict), headline))
        self.style(16, ink, bold=True)
        indent, above = self.get_string_width(label) + 12, 0.0
        if indent > self.epw / 2.5:
            indent, above = 5, self._height(label, self.epw - 8, 7) + 1
        self.style(10, INK, bold=True)
        width = self.epw - indent - 3
        needed = self._height(headline, width, 5)
        height = above + max(needed, 7) + 8
        self.keep(height)
        top = self.y
        for fill, across in ((WASHES[verdict.tone], self.epw), (ink, 1.5)):
            self.set_fill_color(colour(fill))
            self.rect(self.l_margin, top, across, height, "F")
        self.set_fill_color(255)
        self.style(16, ink, bold=True)
        self.set_xy(self.l_margin + 5, top + (4 if above else (height - 7) / 2))
        self.multi_cell(self.epw - 8, 7, label, align="L")
        self.style(10, INK, bold=True)
        self.set_xy(self.l_margin + indent, top + (height + above - needed) / 2)
        self.multi_cell(width, 5, headline, align="L")
        self.set_xy(self.l_margin, top + height + 2)

    def _height(self, text: str, width: float, line: float) -> float:
        height = self.multi_cell(width, line, text, align="L", dry_run=True, output="HEIGHT")
        assert isinstance(height, int | float)
        return height

    def figures(self, figures: Sequence[KeyFigure]) -> None:
        """Side by side, in as few rows as will hold them."""
        across = math.ceil(len(figures) / math.ceil(len(figures) / 5))
        self.style(7, MUTED)
        wanted = [max(self.get_string_width(each.label), 22) + 4 for each in figures]
        needs = [max(wanted[column::across]) for column in range(across)]
        widths = [self.epw * need / sum(needs) for need in needs]
        for start in range(0, len(figures), across):
            self.keep(20)
            top = bottom = self.y + 1
            for column, figure in enumerate(figures[start : start + across]):
                self.set_xy(self.l_margin + sum(widths[:column]), top)
                for text, size in ((figure.label, 7), (figure.value, 12), (figure.note, 7)):
                    strong = size > 7 and not figure.muted
                    self.style(size, INK if strong else MUTED, bold=strong)
                    if text := self._fonts.settable(text):
                        self.multi_cell(widths[column], size / 2.05, text, align="L", new_x="LEFT")
                bottom = max(bottom, self.y)
            self.set_xy(self.l_margin, bottom + 1.5)
        self.ln(1)

    def outcome(self, outcome: Outcome) -> None:
        self.keep(45)
        explanation = outcome.explanation
        headline = next((each.message for each in explanation.reasons), "")
        # A banner cannot go on to the next page.
        is_short = len(plottable(headline)) <= _MAX_CELL
        self.banner(outcome.verdict, headline if is_short else "")
        for position, reason in enumerate(explanation.reasons):
            if position or not is_short:
                self.words(reason.message, bold=bool(reason.code))
            if reason.remedy:
                self.words(reason.advice, after=2)
        for each in explanation.acknowledged:
            text = f"Acknowledged ({each.code}). {each.message}"
            self.words(text, ink=COLOURS["flag"], bold=True)
        for warning in explanation.warnings:
            self.words(f"Warning. {warning}", ink=COLOURS["flag"])
        for note in explanation.notes:
            self.words(f"Note. {note}")
        if outcome.figures:
            self.figures(outcome.figures)

    def panel(self, panel: Panel) -> None:
        if panel.title:
            self.keep(min(16 + 5.5 * len(panel.rows), 45))
            self.ln(2)
            self.words(panel.title, 10, bold=True)
        if panel.rows:
            self.rows(panel)
            self.ln(1.5)
        for note in panel.notes:
            self.words(note, 7.5 if panel.rows else 8.5, MUTED if panel.rows else INK)

    def picture(self, png: bytes, title: str) -> None:
        self.ln(2)
        self.image(Image.open(io.BytesIO(png)).convert("RGB"), w=self.epw, alt_text=title)

    def equation(self, equation: Equation) -> None:
        picture = Image.open(io.BytesIO(equation_picture(equation.latex, "png")))
        width = min(0.9 * picture.width / EQUATION_DPI * 25.4, self.epw - 8)
        self.keep(14 + width * picture.height / picture.width)
        self.words(equation.summary, after=1.5)
        self.image(picture, x=self.l_margin + 8, w=width, alt_text=equation.latex)
        self.ln(4)

    def rows(self, panel: Panel, widths: Sequence[float] = (2, 5)) -> None:
        """`widths` are those of a table with no headings."""
        rows = [*([panel.headings] if panel.headings else []), *panel.rows]
        texts = [[self._fonts.settable(_text(cell)) for cell in row] for row in rows]
        size = _TABLE_POINTS if len(rows[0]) <= 6 else max(4.5, 10 - len(rows[0]) / 2.5)
        self.style(size, INK)
        self.set_draw_color(colour(GRID))
        with self.table(
            col_widths=self._widths(texts) if panel.headings else widths,
            first_row_as_headings=bool(panel.headings),
            headings_style=FontFace(color=MUTED),
            borders_layout="HORIZONTAL_LINES",
            line_height=1.35 * size * _MM_PER_POINT,
            padding=(0.7, 1),
            text_align="LEFT",
            v_align="TOP",
        ) as table:
            for cells, row_texts in zip(rows, texts, strict=True):
                for parts in _continued(row_texts):
                    row = table.row()
                    for cell, part in zip(cells, parts, strict=True):
                        row.cell(part, style=_face(cell))

    def _widths(self, rows: Sequence[Sequence[str]]) -> list[float]:
        """Each column has room for its longest word, and shares the rest by its longest text."""
        least, most = [], []
        for heading, *column in zip_longest(*rows, fillvalue=""):
            words = [word for text in (heading, *column) for word in text.split(" ")]
            word = self.get_string_width(max(words, key=len, default=""))
            text = self.get_string_width(max(column, key=len, default=""))
            least.append(min(1.15 * word, 30) + 3)
            most.append(max(min(1.15 * text, 110) + 3, least[-1]))
        share = min(max((self.epw - sum(least)) / max(sum(most) - sum(least), 1), 0), 1)
        return [low + share * (high - low) for low, high in zip(least, most, strict=True)]

    def style(self, size: float, ink: str, bold: bool = False) -> None:
        self.set_font(FAMILY, "B" if bold else "", size)
        self.set_text_color(colour(ink))

    def keep(self, height: float) -> None:
        if self.will_page_break(height):
            self.add_page()


def _text(cell: str | Status) -> str:
    text = f"{SIGNS.get(cell.tone, '–')} {cell.text}" if isinstance(cell, Status) else cell
    return " ".join(text.split())


def _face(cell: str | Status) -> FontFace | None:
    return FontFace(color=COLOURS.get(cell.tone, MUTED)) if isinstance(cell, Status) else None


def _continued(texts: Sequence[str]) -> Iterator[tuple[str, ...]]:
    widths = (
        (_MAX_CELL, _MAX_VALUE)
        if len(texts) == 2
        else [min(_MAX_CELL, 1200 // len(texts))] * len(texts)
    )
    parts = (textwrap.wrap(text, width) or [""] for text, width in zip(texts, widths, strict=True))
    return zip_longest(*parts, fillvalue="")
