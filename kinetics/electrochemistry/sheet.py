"""A large flat cell as a grid of units between its two foils, after Xu et al. (2015).

All the electrode pairs of a cell are alike, so one grid stands for them all.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinetics.cell import Box, Cell
from kinetics.electrochemistry.chemistry import LAYERS, SIDES, Chemistry
from kinetics.electrochemistry.system import Links, UnitAssembly, UnitWiring
from kinetics.network.description import Network

FOIL_VALUES = (
    *(f"{side} current collector conductivity [S.m-1]" for side in SIDES),
    *(f"{layer} thickness [m]" for layer in LAYERS),
    *(f"{layer} thermal conductivity [W.m-1.K-1]" for layer in LAYERS),
)

_FOIL_HEAT_CAPACITIES = (3.43e6, 2.44e6)  # of copper and aluminium, J/m³/K
_FLUSH = 1e-5  # the length of a tab that does not protrude, m


class Tab(NamedTuple):
    """In m. The edges of a tab are measured across the sheet."""

    left: float
    right: float
    length: float
    on_top: bool = True


@dataclass(frozen=True)
class Plan:
    width: float
    height: float
    columns: int
    rows: int
    tabs: tuple[Tab, Tab]  # the negative and the positive
    cooled_tabs: bool = False  # their ends are held at the ambient temperature
    conductivity: float | None = None  # along the layers, in place of their own

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the columns, and of the rows from the bottom up."""
        return np.linspace(0, self.width, self.columns + 1), np.linspace(
            0, self.height, self.rows + 1
        )

    def weights(self, x: float, y: float) -> np.ndarray:
        """Of the units at a point: linear between their centres, and level beyond the outermost."""

        def along(at: float, edges: np.ndarray) -> list[float]:
            centres = (edges[:-1] + edges[1:]) / 2
            return [np.interp(at, centres, own) for own in np.eye(len(centres))]

        across, upwards = self.edges()
        return np.outer(along(y, upwards), along(x, across)).ravel()


@dataclass(frozen=True)
class Sheet(UnitAssembly):
    """Units are counted along the rows. The first nodes of the network are theirs."""

    plan: Plan
    foils: np.ndarray  # for each link of the wiring: 0 in the negative foil or tab, else 1
    layers: np.ndarray  # the thicknesses of the electrodes and the separator, m
    thickness: float  # of those and the foils together, m

    mapped = True


def mesh_sheet(chemistry: Chemistry, cell: Cell, plan: Plan, convection: float | None) -> Sheet:
    shape, count = cell.shape, plan.rows * plan.columns
    assert isinstance(shape, Box)
    pairs = chemistry.area / (plan.width * plan.height)
    layers = pairs * np.array([chemistry.values[f"{layer} thickness [m]"] for layer in LAYERS])
    conductivities = np.array([thermal_conductivity(chemistry, layer) for layer in LAYERS])
    # What a square of any size conducts along its plane, in W/K and in S.
    along = (
        layers @ conductivities if plan.conductivity is None else plan.conductivity * layers.sum()
    )
    foils, foils_along = layers[[0, -1]], (layers * conductivities)[[0, -1]]
    electrical = foils * [chemistry.values[name] for name in FOIL_VALUES[:2]]

    lengths = np.array([max(tab.length, _FLUSH) for tab in plan.tabs])
    widths = np.array([tab.right - tab.left for tab in plan.tabs])
    in_tabs = foils * lengths * widths * _FOIL_HEAT_CAPACITIES
    in_a_unit = (cell.mass * cell.specific_heat - in_tabs.sum()) / count
    network = Network()
    network.add_cell(np.r_[np.full(count, in_a_unit), in_tabs], np.r_[np.ones(count), 0, 0])
    grid = _grid(plan)
    network.link(grid.first, grid.second, along * grid.conductance)

    links, heated, sides = Links(), [], []
    terminals, overlaps = (0, 2 * count + 3), _overlaps(plan)
    shared = plan.tabs[0].on_top == plan.tabs[1].on_top
    # Where tabs lie behind each other, the edge under them conducts only once.
    once = 1 / np.maximum(overlaps.sum(axis=0) * plan.columns / plan.width, 1) if shared else 1.0
    for side, tab in enumerate(plan.tabs):
        first, root, own = 1 + side * count, 2 * count + 1 + side, count + side
        under = np.flatnonzero(overlaps[side])
        squares = overlaps[side] / (plan.height / plan.rows / 2)
        units = under + (count - plan.columns) * tab.on_top
        foil = Links(first + grid.first, first + grid.second, grid.conductance)
        foil += Links(first + units, np.full(len(units), root), squares[under])
        foil += Links(np.array([root]), np.array([terminals[side]]), (widths / lengths)[[side]])
        links += Links(foil.first, foil.second, foil.conductance * electrical[side])
        heated += [np.c_[grid.first, grid.second], np.c_[units, units], [[own, own]]]
        sides += [side] * len(foil.first)

        half_tab = foils_along[side] / (lengths[side] / 2)  # for each m of its width
        resistance = 1 / (along * squares * once + 1e-300)[under]
        network.link(units, own, 1 / (resistance + 1 / (half_tab * overlaps[side, under])))
        if plan.cooled_tabs:
            network.expose(own, 1.0, half_tab * widths[side], 0.0, shape)

    if convection != 0 or cell.emissivity:
        # A unit's temperature is that of the stack's middle, which is the hottest when cooled.
        through = layers.sum() / (layers / conductivities).sum()
        faces = network.add_nodes(np.zeros(count))
        face = plan.width * plan.height / count
        network.link(np.arange(count), faces, 8 * through * face / shape.thickness)
        network.expose(faces, shape.area / count, convection, cell.emissivity, shape)

    levels = np.r_[0, np.zeros(count), np.ones(count), 0, 1, 1]
    units = np.arange(count)
    wiring = UnitWiring(levels, 1 + units, 1 + count + units, 1, links, np.vstack(heated))
    shares = np.eye(count, network.size)
    pair = layers / pairs
    return Sheet(network, shares, wiring, plan, np.array(sides), pair[1:4], pair.sum())


def thermal_conductivity(chemistry: Chemistry, layer: str) -> float:
    """At room temperature, where a set gives it as a function."""
    value = chemistry.values[f"{layer} thermal conductivity [W.m-1.K-1]"]
    value = value(298.15) if callable(value) else value
    return float(value.evaluate() if hasattr(value, "evaluate") else value)


def _grid(plan: Plan) -> Links:
    """Neighbouring units, with the squares that lie side by side between them."""
    units = np.arange(plan.rows * plan.columns).reshape(plan.rows, plan.columns)
    ratio = (plan.height / plan.rows) / (plan.width / plan.columns)
    across = units[:, :-1].ravel(), units[:, 1:].ravel()
    upwards = units[:-1].ravel(), units[1:].ravel()
    return Links(*across, np.full(len(across[0]), ratio)) + Links(
        *upwards, np.full(len(upwards[0]), 1 / ratio)
    )


def _overlaps(plan: Plan) -> np.ndarray:
    """How much of each column's width lies under each tab, m."""
    edges = plan.edges()[0]
    overlaps = np.array([np.diff(np.clip(edges, tab.left, tab.right)) for tab in plan.tabs])
    return np.where(overlaps > 1e-9 * plan.width, overlaps, 0.0)
