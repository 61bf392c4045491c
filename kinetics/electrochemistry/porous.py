"""PyBaMM's porous-electrode model for many units, each with its own current and temperature.

The units are the points of PyBaMM's "current collector" domain. What ties them together is left
to `kinetics.electrochemistry.coupling`, which writes the equations of the further unknowns.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from kinetics.electrochemistry.chemistry import SIDES, Chemistry
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.extremes import limit_reactions
from kinetics.electrochemistry.system import ElectrodeMesh

LAYER_HEATS = ("negative_heat", "separator_heat", "positive_heat")  # W for each m²
# PyBaMM's names for what varies through each electrode. The gaps take its side and main material.
_IN_ELECTRODES = {
    "reaction": "{} electrode volumetric interfacial current density [A.m-3]",
    "solid_potential": "{} electrode potential [V]",
    "surface_overpotential": "{} electrode {}reaction overpotential [V]",
    "surface_lithium": "{} {}particle surface concentration [mol.m-3]",
}
PROFILES = (
    *("salt", "electrolyte_potential", "foil_potential"),
    *(f"{side.lower()}_{name}" for side in SIDES for name in (*_IN_ELECTRODES, "mean_lithium")),
)

_UNITS = "current collector"
_SIGNS = ("positive", "negative")


@dataclass(frozen=True)
class Unknown:
    """A further vector of unknowns, with its first guess or its initial value."""

    initial: np.ndarray
    algebraic: bool = False


@dataclass(frozen=True)
class Units:
    """The discretised model. Its further unknowns have no equations yet."""

    model: Any
    variables: Mapping[str, Any]  # the further unknowns, as the model's equations are keyed
    outputs: Mapping[str, Any]  # each with a row for each unit, or for each volume of each


def open_circuit_voltage(chemistry: Chemistry) -> float:
    values = pybamm().ParameterValues(dict(chemistry.values))
    potentials = []
    for side in SIDES:
        name = f"concentration in {side.lower()} electrode [mol.m-3]"
        phase = chemistry.main_phase(side)
        filled = pybamm().Scalar(
            values[f"{phase}Initial {name}"] / values[f"{phase}Maximum {name}"]
        )
        potential = pybamm().FunctionParameter(f"{phase}{side} electrode OCP [V]", {"sto": filled})
        potentials.append(np.asarray(values.process_symbol(potential).evaluate()).item())
    return potentials[1] - potentials[0]


def discretise(chemistry: Chemistry, mesh: ElectrodeMesh, unknowns: Mapping[str, Unknown]) -> Units:
    """`unknowns` holds `unit_temperature` in K and `current_density` in A/m², among others."""
    pb = pybamm()
    temperatures = unknowns["unit_temperature"].initial
    own = {"unit_temperature": _UNITS, "current_density": _UNITS}
    variables = {name: pb.Variable(name, domain=own.get(name, name)) for name in unknowns}
    model = _model(chemistry, len(temperatures), variables)
    for name, variable in variables.items():
        # PyBaMM checks that an algebraic equation holds its own variable.
        (model.algebraic if unknowns[name].algebraic else model.rhs)[variable] = variable
        model.initial_conditions[variable] = pb.Scalar(0)
    # PyBaMM refuses one of its own variables under another name, but takes a multiple of it.
    model.variables = outputs = {
        name: pb.Multiplication(pb.Scalar(1), each) if isinstance(each, pb.Variable) else each
        for name, each in _outputs(model).items()
    }
    model.events = []

    values = pb.ParameterValues(_TABS | dict(chemistry.values))
    values.update(dict.fromkeys(_TEMPERATURES, float(temperatures[0])))
    geometry = model.default_geometry
    types, methods = model.default_submesh_types, model.default_spatial_methods
    points = dict.fromkeys(("x_n", "x_p"), mesh.electrode) | {"x_s": mesh.separator}
    points = model.default_var_pts | points | dict.fromkeys(("r_n", "r_p"), mesh.particle)
    points["z"] = len(temperatures)
    values.process_model(model)
    values.process_geometry(geometry)
    for name in unknowns.keys() - own.keys():
        index = pb.SpatialVariable(f"index of {name}", domain=name, coord_sys="cartesian")
        geometry[name] = {index: {"min": pb.Scalar(0), "max": pb.Scalar(1)}}
        types[name], methods[name] = pb.Uniform1DSubMesh, pb.FiniteVolume()
        points[index] = len(unknowns[name].initial)
    volumes = pb.Mesh(geometry, types, points)
    pb.Discretisation(volumes, methods, check_model=False).process_model(model)
    keyed = {key.name: key for key in (*model.rhs, *model.algebraic)}
    found = {name: model.get_processed_variable(name).without_domains() for name in outputs}
    heat = found.pop("heat")
    widths = [volumes[domain].d_edges for domain in model.options.whole_cell_domains]
    for name, row in zip(
        LAYER_HEATS, sparse.block_diag([[w] for w in widths]).toarray(), strict=True
    ):
        over_layer = sparse.kron(sparse.eye(len(temperatures)), sparse.csr_matrix(row), "csr")
        found[name] = pb.Matrix(over_layer) @ heat
    return Units(model, {name: keyed[name] for name in unknowns}, found)


_TEMPERATURES = ("Initial temperature [K]", "Ambient temperature [K]")
# The geometry of many units asks for these, and no equation uses them.
_TABS = {"Current function [A]": 0.0} | {
    f"{side} tab {part} [m]": 0.0
    for side in SIDES
    for part in ("width", "centre y-coordinate", "centre z-coordinate")
}


def _model(chemistry: Chemistry, count: int, variables: Mapping[str, Any]) -> Any:
    pb = pybamm()

    class OwnCurrent(pb.current_collector.Uniform):  # type: ignore[name-defined]
        def get_coupled_variables(self, _: Any) -> Any:
            own = variables["current_density"]
            return self._get_standard_current_variables(pb.Scalar(0), own) | {own.name: own}

    class OwnTemperature(pb.thermal.BaseThermal):  # type: ignore[name-defined]
        def get_fundamental_variables(self) -> Any:
            own = variables["unit_temperature"]
            places = {f"{side.lower()} current collector": own for side in SIDES}
            places |= {"x-averaged cell": own, "volume-averaged cell": self._yz_average(own)}
            for layer in self.options.whole_cell_domains:
                places[layer] = pb.PrimaryBroadcast(own, layer)
            return self._get_standard_fundamental_variables(places) | {own.name: own}

        def get_coupled_variables(self, found: Any) -> Any:
            return found | self._get_standard_coupled_variables(found)

        def _current_collector_heating(self, _: Any) -> Any:
            return pb.Scalar(0), pb.Scalar(0)  # the wiring makes this heat

    options = {"thermal": "isothermal", "heat of mixing": "false", **chemistry.options}
    options["particle phases"] = chemistry.phases
    if count > 1:
        options |= {"dimensionality": 1, "current collector": "potential pair"}
    model = pb.lithium_ion.DFN(options, build=False)
    model.submodels["current collector"] = OwnCurrent(model.param)
    model.submodels["thermal"] = OwnTemperature(model.param, model.options)
    limit_reactions(model)
    model.build_model()
    return model


def _outputs(model: Any) -> dict[str, Any]:
    """In SI. The reversible heat is for each m² of electrode."""
    pb, found, param = pybamm(), model.variables, model.param
    temperature = found["X-averaged cell temperature [K]"]

    def main(side: str) -> str:
        """In a blend, the first material stands for the electrode in all but its heat."""
        return "primary " * (len(model.options.phases[side]) > 1)

    def across(name: str) -> Any:
        positive, negative = (found[name.format(side, main(side))] for side in _SIGNS)
        return positive - negative

    def mean_lithium(side: str) -> Any:
        return found[f"R-averaged {side} {main(side)}particle concentration [mol.m-3]"]

    def lithiation(side: str, phase: Any) -> Any:
        return pb.x_average(mean_lithium(side) / phase.c_max)

    def resting(side: str, phase: Any) -> Any:
        return phase.U(lithiation(side, phase), temperature)

    solid = "X-averaged {} electrode ohmic losses [V]"
    return {
        "heat": found["Total heating [W.m-3]"],
        "reversible_heat": param.L_x * pb.x_average(found["Reversible heating [W.m-3]"]),
        "lithiation": lithiation("negative", param.n.prim),
        "unit_voltage": found["Local voltage [V]"],
        "open_circuit": resting("positive", param.p.prim) - resting("negative", param.n.prim),
        "kinetic_loss": -across("X-averaged {} electrode {}reaction overpotential [V]"),
        "ohmic_loss": -across(solid) - found["X-averaged electrolyte ohmic losses [V]"],
        "salt": found["Electrolyte concentration [mol.m-3]"],
        "electrolyte_potential": found["Electrolyte potential [V]"],
        "foil_potential": found["Local voltage [V]"],  # the positive's; the negative is at zero
        **{f"{side}_mean_lithium": mean_lithium(side) for side in _SIGNS},
        **{
            f"{side}_{key}": found[name.format(side.title(), main(side))]
            for side in _SIGNS
            for key, name in _IN_ELECTRODES.items()
        },
    }
