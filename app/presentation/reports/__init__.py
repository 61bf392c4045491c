"""Reports of a case, a policy run or a study, made from what was stored."""

from dataclasses import replace

from app.presentation.reports.report import Report


def render(report: Report, file_format: str, detail: str = "full") -> bytes:
    """As "pdf" or "html", and as the "summary" alone or in "full"."""
    from app.presentation.reports import as_html, as_pdf

    if detail == "summary":
        report = replace(report, appendices=())
    return (as_pdf if file_format == "pdf" else as_html).render(report)
