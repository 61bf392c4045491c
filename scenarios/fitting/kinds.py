"""The kinds of fit. The command, the page and the API are all built from their fields."""

from scenarios.fitting.arc.fit import ArcFit
from scenarios.fitting.base import Fit
from scenarios.fitting.dsc.fit import DscFit
from scenarios.fitting.pulse.fit import PulseFit
from scenarios.fitting.trace.fit import TraceFit

FITS: dict[str, type[Fit]] = {
    kind.model_fields["kind"].default: kind for kind in (ArcFit, DscFit, TraceFit, PulseFit)
}
