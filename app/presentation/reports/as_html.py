"""A report as one HTML file that loads nothing and runs no script."""

import base64

from jinja2 import Environment, PackageLoader

from app.formatting import moment
from app.presentation.reports.pictures import chart_picture, equation_picture
from app.presentation.reports.report import COLOURS, SIGNATORIES, SIGNS, WASHES, Report
from app.presentation.reports.shortening import ROOMS, appendices, shortened

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def render(report: Report) -> bytes:
    templates = Environment(
        loader=PackageLoader("app"), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters.update(
        moment=moment,
        type_name=lambda block: type(block).__name__,
        chart_address=lambda chart: _address("image/svg+xml", chart_picture([chart], "svg")),
        equation_address=lambda latex: _address("image/svg+xml", equation_picture(latex, "svg")),
        file_address=lambda text: _address("application/yaml", text.encode()),
    )
    short = shortened(report.summary, ROOMS[1])
    page = templates.get_template("reports/report.html")
    text = page.render(
        report=report,
        summary=short,
        appendices=appendices(report, short),
        signatories=SIGNATORIES,
        policy=POLICY,
        colours=COLOURS,
        washes=WASHES,
        signs=SIGNS,
    )
    return text.encode()


def _address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
