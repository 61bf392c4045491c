"""Flat cells and what lies between them, in finite volumes along the stack's one direction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinetics.cell import Box, Cell
from kinetics.exposure import Rig
from kinetics.network.description import Network
from kinetics.network.meshes import Interior, Patch, Solid, frames, mesh_box
from kinetics.network.module import HOT_AIR, LEAST_GAP, exchange
from kinetics.network.substance import Substance

# From the nodes on a can's face to whatever touches it, m²·K/W.
_CAN_WALL = 5e-6
# The heat capacity of a barrier's face, J/m²/K. It is that of a micrometre, and only keeps the
# face's temperature from jumping when the barrier fails.
_SKIN = 1.0
# From such a face to the layer beside it, m²·K/W.
_FLUSH = 1e-7
# The effective emissivity between the sooty faces that a failed barrier leaves.
_CHARRED = exchange(0.9, 0.9)


class Fluid(NamedTuple):
    coefficient: float  # W/m²/K, over one face of the stack
    temperature: float


class Slab(NamedTuple):
    """A barrier, a plate or a block. NaN starts at the stack's temperature."""

    thickness: float
    solid: Solid | Substance
    temperature: float = math.nan
    coolant: Fluid | None = None
    leaves_gap: bool = False  # when it fails; otherwise its neighbours then touch
    pressed: float = 1e-4  # m²·K/W between them when they do


class Plate(NamedTuple):
    """It runs along the whole stack, and touches the edges of the cells."""

    thickness: float
    solid: Solid
    width: float  # of a cell's perimeter that it covers, m
    contact: float  # W/m²/K
    coolant: Fluid | None = None


class Enclosure(NamedTuple):
    """A wall around the stack. Of all that faces it, a share is seated on it."""

    thickness: float
    solid: Solid
    emissivity: float
    seated: float
    seat: float  # W/m²/K from the middle of a layer to the wall, where it is seated
    air: float  # W/m²/K across the air, where it is not


# A cell, a slab, or a contact resistance in m²·K/W.
Layer = Cell | Slab | float


@dataclass(frozen=True)
class Stack:
    network: Network
    nodes: np.ndarray  # the volumes in order
    positions: np.ndarray  # of their centres, m


def mesh_stack(
    layers: Sequence[Layer],
    conductivity: float,
    volumes: int,
    convection: float | None,
    *,
    open_ends: bool = False,
    heated: int | None = None,
    rig: Rig | None = None,
    casing: Enclosure | None = None,
    interior: Interior | None = None,
    edge_share: float = 1.0,
    busbar: float = 0.0,
    plate: Plate | None = None,
) -> Stack:
    """Every edge meets the ambient. A heater is on a cell's first face, or the last's last.

    Between two cells, its rig's losses warm the layer behind it.
    Cells have a can if their `interior` has a shell. Every layer is then divided into frames.
    Only the `edge_share` of a cell's edge exchanges heat. A `busbar` of so many W/K joins the
    edges of neighbouring cells.
    """
    cell = next(layer for layer in layers if isinstance(layer, Cell))
    shape = cell.shape
    assert isinstance(shape, Box)
    canned = interior if interior and interior.shell else None
    plan = frames(shape, max(math.ceil(math.log2(volumes / 4)), 1) if canned else 0)
    face, perimeter = plan.widths, 2 * (shape.width + shape.height)
    active = Solid(conductivity, cell.mass * cell.specific_heat / shape.volume)
    network, positions, depth = Network(), [], 0.0
    outer: list[tuple[np.ndarray, np.ndarray]] = []  # nodes, and their m² of the outside
    # A node stands for an open end's face. Behind a contact it needs a skin, or it would jump.
    skins = [0.0 if isinstance(layers[end], Cell | Slab) else _SKIN for end in (0, -1)]
    last = network.add_nodes(skins[0] * face) if open_ends else None
    cells: list[np.ndarray] = []
    rims = []  # of the cells: nodes, with their positions and widths along the stack
    near, resistance, in_order, before = last, 0.0, [], []
    for layer in layers:
        if not isinstance(layer, Cell | Slab):
            resistance += layer
            continue
        thickness = layer.thickness if isinstance(layer, Slab) else shape.thickness
        if canned and isinstance(layer, Cell):
            counts = math.ceil(volumes / 2), len(face) - 1
            body = mesh_box(network, cell, shape, canned, "axisymmetric", counts, Patch())
            nodes, places, half = body.nodes[..., 0], body.positions, _CAN_WALL
            widths = body.volume.sum(axis=(1, 2)) / face.sum()
            ends = nodes[[0, -1]]
        else:
            count = volumes
            if isinstance(layer, Slab):
                count = _volumes_in(layer, volumes, shape.thickness, active)
                nodes, ends, half = _mesh_slab(network, layer, count, cell, face, plan.reach)
            else:
                capacity = np.full((count, 1), cell.mass * cell.specific_heat / count)
                nodes = network.add_cell(capacity, 1.0)
                ends, half = nodes[[0, -1]], thickness / count / 2 / conductivity
                network.link(nodes[:-1], nodes[1:], face / (2 * half))
            widths = np.full(count, thickness / count)
            places = widths * (np.arange(count) + 0.5)
        if last is not None:
            network.link(last, ends[0], face / (resistance + half))
        if isinstance(layer, Cell):
            if cells:
                network.link(cells[-1][:, -1], nodes[:, -1], busbar * widths / thickness)
            cells.append(nodes)
            before.append(last)
            rims.append((nodes[:, -1], depth + places, widths))
            widths = widths * edge_share * (1 - plate.width / perimeter if plate else 1.0)
        outer.append((nodes[:, -1], perimeter * widths))
        in_order.append(nodes[:, 0])
        positions.append(depth + places)
        last, resistance, depth = ends[1], half, depth + thickness
    if near is not None and last is not None:
        outer += [(near, face), (far := network.add_nodes(skins[1] * face), face)]
        network.link(last, far, face / resistance)
    if plate:
        outer += _add_plate(network, plate, shape, *map(np.concatenate, zip(*rims, strict=True)))
    for nodes, area in outer:
        if casing:
            wall = _enclose(network, nodes, area, cell.emissivity, casing)
            network.expose(wall, area.sum(), convection, casing.emissivity, shape)
        else:
            network.expose(nodes, area, convection, cell.emissivity, shape)

    if heated is not None:
        back = before[heated] if 0 < heated < len(cells) - 1 else None
        behind = ((), ()) if back is None else (back, face / face.sum())
        network.heat(cells[heated][-1 if heated == len(cells) - 1 > 0 else 0], face, rig, behind)
    return Stack(network, np.concatenate(in_order), np.concatenate(positions))


def _mesh_slab(
    network: Network, slab: Slab, count: int, cell: Cell, face: np.ndarray, reach: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """Returns its volumes, the nodes at its two ends, and the m²·K/W from those to its faces.

    If its properties vary, the ends are nodes on the faces, which outlast its failure.
    """
    solid, step = slab.solid, slab.thickness / count
    volume = np.tile(face * step, (count, 1))
    if isinstance(solid, Substance):
        front = network.add_nodes(_SKIN * face, slab.temperature)
        nodes = network.fill(solid, volume, slab.temperature)
        back = network.add_nodes(_SKIN * face, slab.temperature)
        row, ends, half = np.vstack([front, nodes, back]), np.array([front, back]), _FLUSH
        distances = step * np.r_[0.5, np.ones(count - 1), 0.5]
        network.link_through(solid, row[:-1], row[1:], face / distances[:, None])
        network.link_through(solid, nodes[:, :-1], nodes[:, 1:], step * reach)
        network.add_barrier(solid.failure, ends, nodes)
        if slab.leaves_gap:  # whatever is left in it conducts no less than the barrier did
            left = max(solid.conductivities.at(solid.failure), HOT_AIR)
            network.bypass(front, back, face * left / slab.thickness, face * _CHARRED)
        else:
            network.bypass(front, back, face / slab.pressed)
    else:
        nodes = network.add_nodes(solid.heat_capacity * volume, slab.temperature)
        ends, half = nodes[[0, -1]], step / 2 / solid.conductivity
        network.link(nodes[:-1], nodes[1:], face / (2 * half))
        network.link(nodes[:, :-1], nodes[:, 1:], solid.conductivity * step * reach)
    if slab.coolant:
        film, temperature = slab.coolant
        network.expose(nodes, face / count, film, 0.0, cell.shape, temperature)
    return nodes, ends, half


def _add_plate(
    network: Network,
    plate: Plate,
    shape: Box,
    rim: np.ndarray,
    positions: np.ndarray,
    widths: np.ndarray,
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Returns its nodes and their m² of the outside, unless a coolant takes the place of that."""
    area, solid = plate.width * widths, plate.solid
    nodes = network.add_nodes(solid.heat_capacity * plate.thickness * area)
    network.link(rim, nodes, plate.contact * area)
    distances = np.maximum(np.diff(positions), LEAST_GAP)
    network.link(
        nodes[:-1], nodes[1:], solid.conductivity * plate.thickness * plate.width / distances
    )
    if not plate.coolant:
        return [(nodes, area)]
    network.expose(nodes, area, plate.coolant.coefficient, 0.0, shape, plate.coolant.temperature)
    return []


def _enclose(
    network: Network, nodes: np.ndarray, area: np.ndarray, emissivity: float, casing: Enclosure
) -> int:
    """Give a layer its own piece of the wall, and return the node of that piece's outside."""
    piece, solid, free = area.sum(), casing.solid, 1 - casing.seated
    inside, outside = network.add_nodes([solid.heat_capacity * casing.thickness * piece / 2] * 2)
    conductance = area * (casing.seated * casing.seat + free * casing.air)
    network.link(nodes, inside, conductance, area * free * exchange(emissivity, casing.emissivity))
    network.link(inside, outside, piece * solid.conductivity / casing.thickness)
    network.lining.append((inside, piece))
    network.enclosed.append((nodes, area))
    return int(outside)


def _volumes_in(slab: Slab, volumes: int, cell_thickness: float, active: Solid) -> int:
    """As many as give each the diffusion time of a cell's volume, and always some to refine."""
    slowness = slab.solid.heat_capacity / slab.solid.conductivity
    ratio = slab.thickness / cell_thickness
    ratio *= math.sqrt(slowness * active.conductivity / active.heat_capacity)
    return math.ceil(volumes * min(max(ratio, 0.1), 2.0))
