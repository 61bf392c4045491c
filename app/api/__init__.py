"""The REST API, with a module and a blueprint for each area."""

from app.api import (
    cases,
    cells,
    fits,
    history,
    jobs,
    limits,
    log,
    measurements,
    policies,
    rechecks,
    reports,
    service,
    studies,
    validation,
)

AREAS = (
    *(cases, cells, history, fits, jobs, log, measurements, policies, rechecks, reports, service),
    *(limits, studies, validation),
)
