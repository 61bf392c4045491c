"""The kinds of background job. The architecture page says what the module of one defines."""

from types import ModuleType

from app.jobs.kinds import case, fit, limit, policy, recheck, study

KINDS: dict[str, ModuleType] = {
    "fit": fit,
    "limit": limit,
    "policy": policy,
    "recheck": recheck,
    "screening": case,
    "study": study,
}
"""Stored jobs and the API name a kind by its key, which must therefore never change."""
