"""Heat flow between the nodes and out of the surfaces, by implicit steps of linear cost."""

import math

import numpy as np

from kinetics import formulas
from kinetics.jit import Record, compiled
from kinetics.network import layout as at
from kinetics.network.layout import PackedNetwork

# Of the two-stage, L-stable, singly diagonally implicit Runge-Kutta method (Alexander, 1977).
GAMMA = 1 - math.sqrt(0.5)
_MAX_ITERATIONS = 2000


@compiled
def surroundings(surface: Record, run: Record, after: float) -> float:
    if math.isnan(surface.temperature):
        return run.ambient + run.ambient_slope * after
    return surface.temperature


@compiled
def film(surface: Record, temperature: float, outside: float) -> float:
    """The surface's coefficient of convection, W/m²/K."""
    if not math.isnan(surface.coefficient):
        return surface.coefficient
    return formulas.natural_convection(
        temperature, outside, surface.length, surface.still_air_term, surface.prandtl_term
    )


@compiled
def assemble(
    run: Record, mesh: PackedNetwork, about: np.ndarray, capacity: np.ndarray, weight: float
) -> None:
    """Linearise the flows about some temperatures at mid-step, and factor C + weight·K."""
    values = mesh.values
    start, flow, drift = values[at.TEMPERATURE], values[at.FLOW], values[at.FLOW_DRIFT]
    diagonal, pivot = values[at.DIAGONAL], values[at.PIVOT]
    for node in range(len(start)):
        diagonal[node], flow[node], drift[node] = capacity[node], 0.0, 0.0
    for index in range(len(mesh.links)):
        link = mesh.links[index]
        total = link.conductance
        if link.radiation > 0.0:
            total += link.radiation * formulas.radiative_coefficient(
                about[link.low], about[link.high]
            )
        passed = total * (start[link.low] - start[link.high])
        flow[link.low] -= passed
        flow[link.high] += passed
        link.total = weight * total
        diagonal[link.low] += link.total
        diagonal[link.high] += link.total
    for index in range(len(mesh.surfaces)):
        surface = mesh.surfaces[index]
        node, emissivity = surface.node, surface.emissivity
        outside = surroundings(surface, run, run.step / 2)
        coefficient = film(surface, about[node], outside)
        flux = formulas.surface_flux(about[node], outside, coefficient, emissivity)
        slope = formulas.surface_flux_by_temperature(about[node], coefficient, emissivity)
        surface.slope = surface.area * slope
        surface.loss = surface.area * flux + surface.slope * (start[node] - about[node])
        flow[node] -= surface.loss
        diagonal[node] += weight * surface.slope
        if math.isnan(surface.temperature):
            gain = formulas.surface_flux_by_temperature(outside, coefficient, emissivity)
            drift[node] += surface.area * gain * run.ambient_slope

    # An incomplete Cholesky factor, which for a chain of nodes is complete.
    for node in range(len(start)):
        pivot[node] = diagonal[node]
    for index in range(len(mesh.links)):
        link = mesh.links[index]
        pivot[link.high] -= link.total**2 / pivot[link.low]
    for node in range(len(start)):
        pivot[node] = 1.0 / pivot[node]


@compiled
def solve(run: Record, mesh: PackedNetwork, result: np.ndarray, precision: float) -> None:
    """Solve the assembled system for the joules in RESIDUAL, by conjugate gradients.

    The result holds NaN if they do not converge, so that the step is rejected.
    """
    values, links = mesh.values, mesh.links
    residual, smoothed, pivot = values[at.RESIDUAL], values[at.SMOOTHED], values[at.PIVOT]
    direction, product, diagonal = values[at.DIRECTION], values[at.PRODUCT], values[at.DIAGONAL]
    count = len(result)
    for node in range(count):
        result[node] = direction[node] = 0.0
    last = 1.0
    for _ in range(_MAX_ITERATIONS):
        run.work += count // 8 + 1
        for node in range(count):
            smoothed[node] = residual[node] * pivot[node]
        for index in range(len(links)):
            link = links[index]
            smoothed[link.high] += pivot[link.high] * link.total * smoothed[link.low]
        for index in range(len(links) - 1, -1, -1):
            link = links[index]
            smoothed[link.low] += pivot[link.low] * link.total * smoothed[link.high]
        size = 0.0
        for node in range(count):
            size += residual[node] * smoothed[node]
        if size == 0.0:
            return
        keep, last = size / last, size
        for node in range(count):
            direction[node] = smoothed[node] + keep * direction[node]
            product[node] = diagonal[node] * direction[node]
        for index in range(len(links)):
            link = links[index]
            product[link.low] -= link.total * direction[link.high]
            product[link.high] -= link.total * direction[link.low]
        curvature = 0.0
        for node in range(count):
            curvature += direction[node] * product[node]
        length, unsettled = size / curvature, 0
        if not math.isfinite(length):
            break
        for node in range(count):
            result[node] += length * direction[node]
            residual[node] -= length * product[node]
            # Against the capacity, since that bounds the error however stiff the links are.
            allowed = precision * (values[at.CAPACITY, node] + 1e-6 * diagonal[node])
            unsettled += abs(residual[node]) > allowed
        if not unsettled:
            return
    for node in range(count):
        result[node] = math.nan


@compiled
def conduct(run: Record, mesh: PackedNetwork, precision: float) -> float:
    """Take the step with the sources that are now known. Returns the joules that surfaces lose."""
    values, step = mesh.values, run.step
    capacity, residual = values[at.NEXT_CAPACITY], values[at.RESIDUAL]
    flow, drift, early = values[at.FLOW], values[at.FLOW_DRIFT], values[at.EARLY_SOURCE]
    stage, change = values[at.STAGE], values[at.CHANGE]
    assemble(run, mesh, values[at.MIDDLE], capacity, GAMMA * step)
    for node in range(len(flow)):
        gained = GAMMA * step * (flow[node] + drift[node] * (GAMMA - 0.5) * step)
        residual[node] = gained + early[node]
    solve(run, mesh, stage, precision)
    for node in range(len(flow)):
        first = (1 - GAMMA) / GAMMA * (capacity[node] * stage[node] - early[node])
        gained = GAMMA * step * (flow[node] + drift[node] * 0.5 * step)
        residual[node] = first + gained + values[at.SOURCE, node]
    solve(run, mesh, change, precision)
    lost = 0.0
    for index in range(len(mesh.surfaces)):
        surface = mesh.surfaces[index]
        warmer = (1 - GAMMA) * stage[surface.node] + GAMMA * change[surface.node]
        lost += step * (surface.loss + surface.slope * warmer)
    return lost
