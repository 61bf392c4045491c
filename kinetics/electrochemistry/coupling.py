"""One system of equations for the units, their wiring, their heat and the abuse reactions."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from kinetics.constants import STEFAN_BOLTZMANN
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.porous import (
    LAYER_HEATS,
    PROFILES,
    Unknown,
    discretise,
    open_circuit_voltage,
)
from kinetics.electrochemistry.system import Links, System, picking
from kinetics.load import Control, Stop
from kinetics.network import layout

_MAPPED = ("salt", "negative_reaction", "positive_reaction")


@dataclass(frozen=True)
class Coupled:
    model: Any  # PyBaMM's, ready to solve
    outputs: Mapping[str, Any]
    profiles: Mapping[str, Any]  # through the thickness, where the system has a probe
    at_rest: np.ndarray  # the state before any current flows


def couple(chemistry: Chemistry, system: System) -> Coupled:
    pb = pybamm()
    unknowns = _unknowns(chemistry, system)
    units = discretise(chemistry, system.mesh, unknowns)
    model = units.model
    places = {name: model.y_slices[key][0] for name, key in units.variables.items()}
    state = {name: pb.StateVector(place) for name, place in places.items()}

    found = {**units.outputs, **state}
    equations: dict[str, Any] = {}
    _wire(chemistry, system, found, equations)
    _react(system, found, equations)
    _warm(system, found, equations)
    for name, key in units.variables.items():
        (model.algebraic if unknowns[name].algebraic else model.rhs)[key] = equations[name]

    def joined(parts: Mapping[Any, Any]) -> Any:
        in_order = sorted(parts, key=lambda key: _first_row(model, key))
        return pb.numpy_concatenation(*(parts[key] for key in in_order))

    model.concatenated_rhs, model.concatenated_algebraic = map(joined, (model.rhs, model.algebraic))
    at_rest = model.concatenated_initial_conditions.evaluate(0).ravel().astype(float)
    for name, place in places.items():
        at_rest[place] = unknowns[name].initial
    model.concatenated_initial_conditions = pb.Vector(at_rest)
    model.convert_to_format = "rust"  # several times faster than the default, CasADi
    model.events = [pb.Event(stop.name, margin) for stop, margin in _margins(system, found).items()]
    kept = {
        name: each
        for name, each in found.items()
        if name not in PROFILES or (system.assembly.mapped and name in _MAPPED)
    }
    probe = system.probe
    profiles = {name: _weighted(probe.weights, found[name]) for name in PROFILES} if probe else {}
    return Coupled(model, kept, profiles, at_rest)


def _weighted(weights: np.ndarray, volumes: Any) -> Any:
    """From a row for each volume of each unit to a row for each volume."""
    return _times(sparse.kron(weights[None], sparse.eye(volumes.size // len(weights))), volumes)


def _first_row(model: Any, key: Any) -> int:
    first = key if key in model.y_slices else key.children[0]
    return model.y_slices[first][0].start


def _unknowns(chemistry: Chemistry, system: System) -> dict[str, Unknown]:
    count, nodes = system.assembly.shares.shape
    none, start = np.zeros(count), system.initial_temperature
    return {
        "unit_temperature": Unknown(none + start, algebraic=True),
        "current_density": Unknown(none, algebraic=True),
        "unit_heat": Unknown(none, algebraic=True),
        "current": Unknown(np.zeros(1), algebraic=True),
        "potential": Unknown(system.assembly.wiring.levels * open_circuit_voltage(chemistry), True),
        "rise": Unknown(np.zeros(nodes)),
        "drawn": Unknown(none),  # a share of the nominal capacity
        "electrical_energy": Unknown(none),
        **{f"converted_{index}": Unknown(none) for index in range(len(system.cell.reactions))},
    }


def _wire(chemistry: Chemistry, system: System, found: dict[str, Any], equations: Any) -> None:
    """Kirchhoff's laws. Heats are in W, but `unit_heat`, which is per m² of electrode."""
    pb, wiring, demand = pybamm(), system.assembly.wiring, system.demand
    size, count = len(wiring.levels), len(wiring.negative)
    area = chemistry.area * wiring.cells / count
    density, potential, current = found["current_density"], found["potential"], found["current"]

    contact = _contact_resistance(chemistry, found["unit_temperature"]) * chemistry.area * density
    found["unit_voltage"] -= contact
    found["ohmic_loss"] += contact
    found["contact_heat"] = contact * density
    layers = (*LAYER_HEATS, "contact_heat")
    equations["unit_heat"] = found["unit_heat"] - sum(found[name] for name in layers)
    for name in (*layers, "reversible_heat"):
        found[name] *= area
    found["electrical_heat"] = area * found["unit_heat"]

    across = picking(wiring.positive, size) - picking(wiring.negative, size)
    equations["current_density"] = _times(across, potential) - found["unit_voltage"]
    ground, terminal = np.eye(size)[[0, -1]]
    # The negative terminal's balance follows from the others, so its row grounds it instead.
    others = sparse.diags_array(1 - ground)
    equations["potential"] = (
        _times(others @ wiring.links.laplacian(size) + sparse.diags_array(ground), potential)
        - _times(others @ across.T * area, density)
        + _times(terminal[:, None], current)
    )
    found["voltage"] = _times(terminal[None], potential)
    asked = pb.Scalar(demand.values[0])
    if np.ptp(demand.values) > 0:
        asked = pb.Interpolant(demand.times, demand.values, pb.t, interpolator="linear")
    equations["current"] = {
        Control.CURRENT: current - asked,
        Control.POWER: current * found["voltage"] - asked,
        Control.RESISTANCE: current * asked - found["voltage"],
    }[demand.control]
    if math.isfinite(demand.hold_voltage):
        # A charger gives its current or holds its voltage, so one of these two is zero. They are
        # joined smoothly, as Fischer and Burmeister do, with a volt counted as 10C.
        one_c = chemistry.capacity * wiring.parallel / 3600
        unused = equations["current"] / one_c
        room = 10 * (demand.hold_voltage - found["voltage"] / wiring.series)
        equations["current"] = unused + room - (unused**2 + room**2 + 1e-5) ** 0.5
    equations["drawn"] = density * chemistry.area / chemistry.capacity
    found["charge"] = _times(
        np.full((1, count), chemistry.capacity * wiring.parallel / count), found["drawn"]
    )
    equations["electrical_energy"] = found["electrical_heat"]
    if len(wiring.links.first):
        drops = _times(wiring.links.differences(size), potential)
        found["link_heat"] = pb.Vector(wiring.links.conductance) * drops**2


def _contact_resistance(chemistry: Chemistry, temperature: Any) -> Any:
    resistance = chemistry.values.get("Contact resistance [Ohm]", 0.0)
    return resistance(temperature) if callable(resistance) else resistance


def _react(system: System, found: dict[str, Any], equations: Any) -> None:
    """The abuse reactions at each unit's temperature. Heats are those of a whole cell like it."""
    pb, cell, temperature = pybamm(), system.cell, found["unit_temperature"]
    heat = moles = pb.Vector(np.zeros(len(system.assembly.shares)))
    for index, reaction in enumerate(cell.reactions):
        converted = found[f"converted_{index}"]
        amount = reaction.initial_amount - (0 if cell.constant_fuel else converted)
        left = pb.maximum(amount + pb.Scalar(0), 1e-12)
        reference = min(reaction.passivation_reference, 1e30)
        law = vars(reaction) | {"passivation_reference": reference}
        rate = _formula("reaction_rate")(temperature, left, **law)
        if math.isfinite(reaction.diffusion_factor):
            rate *= _formula("diffusion_slowing")(temperature, **law)
        if reaction.order < 1:  # it would drop to zero with a jump, which the solver cannot cross
            rate *= pb.tanh(1e6 * left)
        equations[f"converted_{index}"] = rate
        found[f"reaction_heat_{index}"] = reaction.energy * rate
        heat += reaction.energy * rate
        moles += reaction.gas * converted
    found["own_heat"] = heat
    if vent := cell.vent:
        vapour = _formula("vapour_pressure")(temperature, **cell.solver_fields())
        found["pressure"] = _formula("vent_pressure")(temperature, moles, vent.headspace, vapour)


def _warm(system: System, found: dict[str, Any], equations: Any) -> None:
    """The network's heat balance, as `kinetics.network` solves it for a cell with no current."""
    pb, wiring = pybamm(), system.assembly.wiring
    mesh, (count, size) = (
        system.assembly.network.pack(system.initial_temperature),
        system.assembly.shares.shape,
    )
    initial = mesh.values[layout.TEMPERATURE]
    temperature = found["temperature"] = pb.Vector(initial) + found["rise"]
    equations["unit_temperature"] = found["unit_temperature"] - _times(
        system.assembly.shares, temperature
    )

    own_heat = found["own_heat"] * wiring.cells / count
    made = _times(system.assembly.shares.T, found["electrical_heat"] + own_heat)
    if wiring.heated is not None:
        halves = (picking(wiring.heated[:, 0], size) + picking(wiring.heated[:, 1], size)) / 2
        made += _times(halves.T, found["link_heat"])
    received = pb.Vector(system.heater * mesh.nodes["powered"])
    natural = np.isnan(mesh.surfaces["coefficient"])
    for surfaces in filter(len, (mesh.surfaces[natural], mesh.surfaces[~natural])):
        at_surfaces = picking(surfaces["node"], size)
        loss = _surface_loss(surfaces, _times(at_surfaces, temperature), system.ambient)
        received -= _times(at_surfaces.T, loss)
    found["received"] = received = -made if system.isothermal else received

    gain = received + made
    ends = mesh.links["low"], mesh.links["high"]
    if len(mesh.links):
        gain -= _times(Links(*ends, mesh.links["conductance"]).laplacian(size), temperature)
    if mesh.links["radiation"].any():
        radiation = Links(*ends, STEFAN_BOLTZMANN * mesh.links["radiation"])
        gain -= _times(radiation.laplacian(size), temperature**4)
    # A node that holds no heat follows its neighbours within a moment.
    capacity = np.maximum(mesh.nodes["capacity"], 1e-7 * mesh.nodes["capacity"].mean())
    found["gain"], equations["rise"] = gain, gain / pb.Vector(capacity)


def _surface_loss(surfaces: np.ndarray, temperature: Any, ambient: float) -> Any:
    pb = pybamm()
    own = surfaces["temperature"]
    outside = pb.Vector(np.where(np.isnan(own), ambient, own))
    if np.isnan(surfaces["coefficient"][0]):
        # The correlation's slope is infinite at the ambient temperature, where most runs begin.
        excess = temperature - outside
        apart = outside + (excess**2 + 1e-4) ** 0.5 * pb.sign(excess + 1e-9)
        body = (pb.Vector(surfaces[name]) for name in ("length", "still_air_term", "prandtl_term"))
        coefficient = _formula("natural_convection")(apart, outside, *body)
    else:
        coefficient = pb.Vector(surfaces["coefficient"])
    emissivity = pb.Vector(surfaces["emissivity"])
    flux = _formula("surface_flux")(temperature, outside, coefficient, emissivity)
    return pb.Vector(surfaces["area"]) * flux


def _margins(system: System, found: Mapping[str, Any]) -> dict[Stop, Any]:
    """What must stay above zero for the current to go on."""
    pb, demand, cell = pybamm(), system.demand, system.cell
    voltage = found["unit_voltage" if system.assembly.wiring.cells > 1 else "voltage"]
    self_heating = found["own_heat"] / (cell.mass * cell.specific_heat)
    in_cells = picking(np.concatenate(system.assembly.network.cells), system.assembly.network.size)
    ceilings = {
        Stop.LOW_VOLTAGE: (-voltage, -demand.min_voltage),
        Stop.HIGH_VOLTAGE: (voltage, demand.max_voltage),
        Stop.EMPTY: (-found["open_circuit"], -system.empty_voltage),
        Stop.DEPTH: (found["charge"], system.most_charge),
        Stop.CHARGED: (found["current"], -demand.end_current if demand.end_current else math.inf),
        Stop.TOO_HOT: (_times(in_cells, found["temperature"]), system.last_temperature),
        Stop.SELF_HEATING: (self_heating, system.last_self_heating if cell.reactions else math.inf),
        Stop.VENT: (found.get("pressure"), cell.vent.burst_pressure if cell.vent else math.inf),
    }
    return {
        stop: limit - pb.max(values)
        for stop, (values, limit) in ceilings.items()
        if math.isfinite(limit)
    }


def _times(matrix: Any, vector: Any) -> Any:
    return pybamm().Matrix(sparse.csr_matrix(matrix)) @ vector


@cache
def _formula(name: str) -> Callable[..., Any]:
    """One of the equations that all of Tcrit's solvers share, as a function of PyBaMM's symbols.

    The arguments that are not given in order are picked by name from the keywords.
    """
    import sympy

    from kinetics.equations import CONSTANTS, FORMULAS, argument

    (formula,) = (each for each in FORMULAS if each.name == name)
    expression = formula.expression
    for symbol, value in reversed(formula.where):
        expression = expression.subs(symbol, value)
    modules = [{"maximum": pybamm().maximum}, "numpy"]
    function = sympy.lambdify(formula.arguments, expression.subs(CONSTANTS), modules)
    names = list(map(argument, formula.arguments))
    return lambda *given, **named: function(*given, *(named[key] for key in names[len(given) :]))
