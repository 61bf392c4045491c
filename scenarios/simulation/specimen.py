"""What a simulation knows of a case: the verdict's facts, and the resolution that it asks for."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Protocol, get_args

from pydantic import PlainValidator, ValidationInfo

from kinetics.network.meshes import Geometry
from scenarios.cells.materials import WORD_OR_BLOCK
from scenarios.inputs.errors import unknown
from scenarios.inputs.schema import Schema, entry
from scenarios.verdict.checks.base import Checked

AUTO, LUMPED = "auto", "lumped"
MAX_VOLUMES = {"slab": 400, "radial": 400, "axisymmetric": 48, "3d": 16}


class Mesh(Schema):
    """A mesh of your choice. It is still checked against a finer one."""

    geometry: Literal["auto", "slab", "radial", "axisymmetric", "3d"] = entry(
        "Geometry", default=AUTO
    )
    volumes: int | None = entry(
        "Volumes",
        "The number of finite volumes from the cell's centre to its surface. By default, Tcrit "
        "refines the mesh to find it.",
        default=None,
        ge=1,
        le=max(MAX_VOLUMES.values()),
    )
    reactions: Literal["local", "mean"] = entry(
        "Reactions",
        "Whether the reactions run at each point's own temperature, or all at the "
        "cell's mean temperature.",
        default="local",
    )


def _read(value: Any, info: ValidationInfo) -> Mesh | str:
    if isinstance(value, Mapping | Mesh):
        return Mesh.model_validate(value, context=info.context)
    word = str(value).strip().lower()
    if word in get_args(Geometry):
        return Mesh.model_validate({"geometry": word})
    if word not in (AUTO, LUMPED):
        raise ValueError(unknown("resolution", value, (AUTO, LUMPED, *get_args(Geometry))))
    return word


Resolution = Annotated[
    Mesh | str,
    PlainValidator(_read, json_schema_input_type=Literal["auto", "lumped"] | Mesh),
    WORD_OR_BLOCK,
]


class Specimen(Checked, Protocol):
    """A case as the solvers and the kinds of scenario see it."""

    @property
    def resolution(self) -> Mesh | str: ...
