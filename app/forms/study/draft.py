"""A study in the making: its case, and the form as it stands."""

import json
from dataclasses import dataclass
from typing import Any, Self

from flask import render_template, request

from app.case_data.screening import Screening
from app.forms.case import cell_choices
from app.forms.form import Form
from app.forms.study import form as study_forms
from app.forms.study.starting import batch_rows
from app.forms.study.variables import Variable, variables_of
from app.storage.search import history
from app.web.database_session import database
from scenarios import Case, InputError, parse_case, tables
from scenarios.inputs.documents import parse_document
from scenarios.screening.batch import is_slow
from scenarios.studies import Study, parse_study
from scenarios.studies.base import MAX_CASES, MAX_SOLVES, screening_cost
from scenarios.studies.rows import MAX_ROWS

KINDS = {key: (tab.title, tab.description) for key, tab in study_forms.TABS.items()} | {
    "batch": ("Batch", "A CSV or xlsx file of cases, one a row, gives a table of verdicts.")
}
_RECENT_CASES = 8


@dataclass
class Draft:
    case: Case
    variables: dict[str, Variable]
    form: Form

    @classmethod
    def of(cls, case: Case, kind: str) -> Self:
        variables = variables_of(case)
        return cls(case, variables, study_forms.new_form(kind, variables, is_slow(case)))

    @classmethod
    def typed(cls) -> Self:
        """What the request's form holds."""
        form = Form.sent(study_forms.ROOT, request.form.lists())
        case = parse_case(parse_document(form.state.get("case", "").encode()))
        return cls(case, variables_of(case), form)

    def study(self) -> Study | None:
        """None, with the form's errors set, if it is refused."""
        base = {"case": self.case.resolved()}
        if self.form.state.get("kind") != "batch":
            return self.form.parse(lambda document: parse_study(document | base))
        try:
            return self._batch(base if self.form.state.get("batch.changes") else {})
        except InputError as error:
            self.form.refuse(error.faults, {"": "batch", "batch": "batch", "name": "name"})
            return None

    def page(self) -> tuple[str, int]:
        resolved = self.case.resolved()
        page = render_template(
            "studies/form.html",
            form=self.form,
            kinds=KINDS,
            variables=self.variables,
            case=Screening(resolved, {}, {}),
            case_text=json.dumps(resolved, ensure_ascii=False),
            recent=history.search(database(), history.CaseFilter()).cases[:_RECENT_CASES],
            cells=cell_choices(),
            max_cases=min(MAX_CASES, MAX_SOLVES // screening_cost(self.case)),
            max_rows=MAX_ROWS,
            max_megabytes=tables.MAX_BYTES >> 20,
        )
        return page, 422 if self.form.errors else 200

    def _batch(self, base: dict[str, Any]) -> Study:
        if not (file := request.files.get("batch")):
            raise InputError("choose a file")
        state, filename = self.form.state, file.filename or ""
        rows = batch_rows(file.read(), filename, state.get("sheet"), state.get("decimal"))
        name = state.get("name", "").strip() or filename[:100]
        return parse_study({"name": name, "batch": rows} | base)
