"""Runs axe-core on the page that a browser shows."""

from axe_playwright_python.sync_playwright import Axe

# axe leaves this rule off unless it is asked for.
_OPTIONS = {
    "resultTypes": ["violations"],
    "rules": {"label-content-name-mismatch": {"enabled": True}},
}


def serious_findings(page):
    """A line for each element with a serious or critical finding. Assert that it is `[]`."""
    violations = Axe().run(page, options=_OPTIONS).response["violations"]
    return [
        f"{violation['id']}: {node['html'][:200]}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
