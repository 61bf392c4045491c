"""A report as an A4 PDF, with its case files attached."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from fpdf import FPDF, FontFace
from fpdf.drawing import color_from_hex_string as colour
from PIL import Image

from app.formatting import moment
from app.presentation.panels.panel import Panel, Status
from app.presentation.plotting.chart import GRID, INK, MUTED, Chart
from app.presentation.reports.fonts import FAMILY, Fonts, plottable
from app.presentation.reports.pictures import EQUATION_DPI, chart_picture, equation_picture
from app.presentation.reports.report import COLOURS, SIGNS, WASHES, Equation, Outcome, Report
from scenarios import __version__

_MM_PER_POINT = 25.4 / 72
_TABLE_POINTS = 8.0
# A row cannot be higher than a page, so longer text goes on in the next.
_MAX_CELL = 400


def render(report: Report) -> bytes:
    pdf = _Document(report)
    pdf.add_page()
    pdf.words(f"Tcrit · {report.kind}", 9, MUTED, bold=True)
    pdf.words(report.title, 17, bold=True, after=3)
    for section in report.sections:
        if isinstance(section.blocks[0], Outcome) and section.title:
            # An entry's pass must not share a page with its policy's failure.
            pdf.add_page()
        if section.title:
            pdf.heading(section.title, 95 if isinstance(section.blocks[0], Chart) else 35)
        for block in section.blocks:
            if isinstance(block, Outcome):
                pdf.outcome(block)
            elif isinstance(block, Panel):
                pdf.panel(block)
            elif isinstance(block, Equation):
                pdf.equation(block)
            else:
                pdf.chart(block)
    for name, text in report.files.items():
        pdf.embed_file(bytes=text.encode(), basename=name, compress=True)
    return bytes(pdf.output())


class _Document(FPDF):
    """Lengths are in millimetres, and sizes of type in points."""

    def __init__(self, report: Report) -> None:
        super().__init__(format="A4")
        self._report = report
        self._fonts = Fonts(self)
        # Otherwise {nb} in a name would become the number of pages.
        self.alias_nb_pages("")
        self.set_margins(18, 16)
        self.set_auto_page_break(True, 20)
        self.set_title(report.title)
        self.set_creator(f"Tcrit {__version__}")
        self.set_lang("en")

    def footer(self) -> None:
        report = self._report
        self.set_y(-14)
        self._style(7, MUTED)
        about = (
            f"{report.subject} · inputs {report.inputs_hash[:12]} · made {moment(report.made_at)}"
        )
        self.cell(self.epw - 20, 5, f"Tcrit, {about} · not a certification")
        self.cell(20, 5, f"Page {self.page_no()}", align="R")

    def words(
        self, text: str, size: float = 8.5, ink: str = INK, bold: bool = False, after: float = 1
    ) -> None:
        text = self._fonts.settable(text)
        self._style(size, ink, bold)
        self.multi_cell(0, 1.4 * size * _MM_PER_POINT, text, align="L", new_x="LMARGIN")
        self.ln(after)

    def heading(self, text: str, room: float) -> None:
        self._keep(room)
        self.ln(4)
        self.start_section(text)
        self.words(text, 13, bold=True)
        self.set_draw_color(colour(MUTED))
        self.line(self.l_margin, self.y, self.w - self.r_margin, self.y)
        self.ln(3)

    def outcome(self, outcome: Outcome) -> None:
        self._keep(45)
        self.set_fill_color(colour(WASHES[outcome.verdict]))
        verdict = f"{SIGNS[outcome.verdict]} {outcome.verdict.capitalize()}"
        explanation = outcome.explanation
        headline = self._fonts.settable(next((each.message for each in explanation.reasons), ""))
        for text, size, ink in ((verdict, 18, COLOURS[outcome.verdict]), (headline, 10, INK)):
            self._style(size, ink, bold=True)
            self.multi_cell(0, size / 2, text, align="L", fill=True, padding=2, new_x="LMARGIN")
        self.set_fill_color(255)
        self.ln(2)
        for position, reason in enumerate(explanation.reasons):
            if position:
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
            rows = [(each.label, f"{each.value}, {each.note}") for each in outcome.figures]
            self.panel(Panel("Key figures and margins", rows))

    def panel(self, panel: Panel) -> None:
        if panel.title:
            self._keep(min(16 + 5.5 * len(panel.rows), 45))
            self.ln(2)
            self.words(panel.title, 10, bold=True)
        if panel.rows:
            self._table(panel)
            self.ln(1.5)
        for note in panel.notes:
            self.words(note, 8 if panel.rows else 8.5, MUTED if panel.rows else INK)

    def chart(self, chart: Chart) -> None:
        lines = [replace(line, label=plottable(line.label)) for line in chart.lines]
        self.ln(2)
        picture = chart_picture([replace(chart, lines=lines)], "png")
        self.image(Image.open(io.BytesIO(picture)).convert("RGB"), w=self.epw, alt_text=chart.title)

    def equation(self, equation: Equation) -> None:
        picture = Image.open(io.BytesIO(equation_picture(equation.latex, "png")))
        width = min(0.9 * picture.width / EQUATION_DPI * 25.4, self.epw - 8)
        self._keep(14 + width * picture.height / picture.width)
        self.words(equation.summary, after=1.5)
        self.image(picture, x=self.l_margin + 8, w=width, alt_text=equation.latex)
        self.ln(4)

    def _table(self, panel: Panel) -> None:
        rows = [*([panel.headings] if panel.headings else []), *panel.rows]
        texts = [[self._fonts.settable(_text(cell)) for cell in row] for row in rows]
        size = _TABLE_POINTS if len(rows[0]) <= 6 else max(4.5, 10 - len(rows[0]) / 2.5)
        self._style(size, INK)
        self.set_draw_color(colour(GRID))
        with self.table(
            col_widths=self._widths(texts) if panel.headings else (2, 5),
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
            words = [word for text in (heading, *column) for word in text.split()]
            word = self.get_string_width(max(words, key=len, default=""))
            text = self.get_string_width(max(column, key=len))
            least.append(min(1.15 * word, 30) + 3)
            most.append(max(min(1.15 * text, 110) + 3, least[-1]))
        share = min(max((self.epw - sum(least)) / max(sum(most) - sum(least), 1), 0), 1)
        return [low + share * (high - low) for low, high in zip(least, most, strict=True)]

    def _style(self, size: float, ink: str, bold: bool = False) -> None:
        self.set_font(FAMILY, "B" if bold else "", size)
        self.set_text_color(colour(ink))

    def _keep(self, height: float) -> None:
        if self.will_page_break(height):
            self.add_page()


def _text(cell: str | Status) -> str:
    text = f"{SIGNS.get(cell.tone, '–')} {cell.text}" if isinstance(cell, Status) else cell
    return " ".join(text.split())


def _face(cell: str | Status) -> FontFace | None:
    return FontFace(color=COLOURS.get(cell.tone, MUTED)) if isinstance(cell, Status) else None


def _continued(texts: Sequence[str]) -> Iterator[tuple[str, ...]]:
    width = min(_MAX_CELL, 1200 // len(texts))
    return zip_longest(*(textwrap.wrap(text, width) or [""] for text in texts), fillvalue="")
