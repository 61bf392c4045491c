"""The web pages, with a module and a blueprint for each area."""

from app.pages import (
    assets,
    case_form,
    cells,
    fitting,
    history,
    jobs,
    limits,
    manual,
    papers,
    policies,
    rechecks,
    results,
    studies,
    validation,
)
from app.pages.accounts import account, log, sign_in, users

AREAS = (
    *(assets, case_form, cells, fitting, history, jobs, papers, policies, rechecks, results),
    *(limits, studies, validation, account, log, sign_in, users, manual),
)
NAVIGATION = {
    "Screen": "screening.form",
    "Studies": "studies.index",
    "History": "history.show",
    "Fit": "fitting.form",
    "Cells": "cells.show",
    "Policies": "policies.index",
    "Validation": "validation.show",
    "Papers": "papers.index",
    "Jobs": "jobs.index",
}
"""The links of the navigation bar, from the left."""
