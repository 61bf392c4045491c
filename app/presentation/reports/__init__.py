"""Reports of a case or a policy run, made from what was stored."""

from app.presentation.reports.report import Report


def render(report: Report, file_format: str) -> bytes:
    """As "pdf" or "html"."""
    from app.presentation.reports import as_html, as_pdf

    return (as_pdf if file_format == "pdf" else as_html).render(report)
