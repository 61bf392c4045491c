"""Seeded random cases of a lumped cell, over the whole range that the schema allows."""

import math
import random
from typing import Any

from scenarios import Case, InputError, parse_case
from scenarios.cells.cell import Cell, Short
from scenarios.cells.reaction import Passivation, Reaction
from scenarios.cells.shape import Box, Cylinder
from scenarios.cells.vent import Ejecta, Solvent, Vent
from scenarios.inputs.paths import measure_of
from scenarios.inputs.schema import Measure, Schema
from scenarios.kinds.heater import CutOff, Heater
from scenarios.kinds.oven import Cooling, Oven, Step
from scenarios.kinds.presets import STANDARDS
from scenarios.kinds.profile import Point


def random_case(seed: int) -> Case:
    """Each number is near a real cell's or anywhere in its range, and some cases have no other."""
    draw = _Draw(seed)
    while True:
        try:
            return parse_case(draw.case())
        except InputError:  # the numbers are each valid, but not together
            continue


class _Draw(random.Random):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.wildness = self.choices([0.03, 0.15, 0.5, 1], [8, 8, 3, 1])[0]

    def chance(self, share: float) -> bool:
        return self.random() < share

    def numbers(self, model: type[Schema], **usual: float | tuple[float, float]) -> dict[str, Any]:
        """The named fields of a block, each given with its usual SI value or range."""
        return {name: self.number(measure_of(model, name), near) for name, near in usual.items()}

    def number(self, measure: Measure, near: float | tuple[float, float]) -> Any:
        low, high = measure.low, measure.high
        if not self.chance(self.wildness):
            value = self.uniform(*near) if isinstance(near, tuple) else near
        elif self.chance(0.15):
            value = self.choice([low, high])
        elif self.chance(0.3):
            value = self.uniform(low, high)
        else:
            least = low if low > 0 else high * (1e-105 if high > 1e50 else 1e-8)
            value = math.exp(self.uniform(math.log(least), math.log(high)))
        return measure.write(min(max(value, low), high))

    def some(self, block: dict[str, Any], share: float = 0.5) -> dict[str, Any]:
        return {key: value for key, value in block.items() if self.chance(share)}

    def case(self) -> dict[str, Any]:
        case = {"cell": self.cell(), "scenario": self.scenario()}
        case |= self.some({"constant_fuel": True, "venting": False}, 0.05)
        return case | self.some(self.numbers(Case, soc=(0, 1), runaway_rate=1), 0.15)

    def cell(self) -> dict[str, Any]:
        shapes = [
            {"kind": "cylinder"} | self.numbers(Cylinder, diameter=(0.018, 0.022), height=0.065),
            {"kind": "box"} | self.numbers(Box, width=0.05, height=0.06, thickness=0.006),
        ]
        count = 64 if self.chance(0.002) else self.randint(0, 6)
        names = ["electrolyte", *(f"r{at}" for at in range(64))][:count]
        short = self.numbers(
            Short, trigger_temperature=(400, 500), energy=(0, 3e4), time_constant=(1, 30)
        )
        return {
            "shape": self.choice(shapes),
            "reactions": list(map(self.reaction, names)),
            **self.numbers(Cell, mass=(0.04, 0.06), specific_heat=(700, 1100), emissivity=(0, 1)),
            **self.some({"vent": self.vent(), "short": short}, 0.4),
        }

    def reaction(self, name: str) -> dict[str, Any]:
        energy, onset = self.uniform(70e3, 200e3), self.uniform(370, 520)
        layer = self.numbers(Passivation, initial=(0, 0.2), reference=(0.03, 0.5))
        numbers = self.numbers(
            Reaction,
            frequency_factor=1e-3 * math.exp(energy / 8.314 / onset),
            activation_energy=energy,
            heat=(-5e4, 8e5),
            initial_amount=(0.1, 0.99),
            order=self.choice([0, 0.5, 2 / 3, 1, 1, 1, 2]),
            autocatalytic_order=self.choice([0, 0, 0, 0.5, 1]),
            gas=(0, 2),
            **self.choice([{"loading": (100, 1200)}, {"mass": (0.001, 0.02)}]),
        )
        return {"name": name, **numbers, **self.some({"passivation": layer}, 0.25)}

    def vent(self) -> dict[str, Any]:
        solvent = self.numbers(
            Solvent, antoine_a=6.43, antoine_b=1413, antoine_c=44, latent_heat=4e5
        )
        ejecta = self.numbers(
            Ejecta, mass_fraction=(0, 0.8), heat_fraction=(0, 0.8), onset_rate=(1, 20)
        )
        return self.some({"solvent": solvent, "ejecta": ejecta}) | self.numbers(
            Vent,
            burst_pressure=(8e5, 25e5),
            headspace=1.5e-6,
            electrolyte_mass=0.004,
            free_fraction=(0, 1),
            evaporation_time=(2, 60),
            gas_molar_mass=0.03,
        )

    def scenario(self) -> dict[str, Any]:
        kind = self.choices([self.oven, self.heater, self.profile, self.standard], [10, 6, 3, 1])[0]
        return kind() | self.some(self.numbers(Oven, convection=(2, 30)), 0.7)

    def oven(self) -> dict[str, Any]:
        oven = {"kind": "oven"} | self.numbers(Oven, initial_temperature=(280, 310))
        oven |= self.some(
            {"cooling": self.some(self.numbers(Cooling, hold=1800, ramp=0.1, temperature=298))}, 0.2
        )
        if self.chance(0.2):
            steps = range(self.randint(1, 5))
            step = {"temperature": (300, 480), "ramp": (0.02, 0.2), "hold": (0, 3600)}
            return oven | {"steps": [self.numbers(Step, **step) for _ in steps]}
        length = {self.choice(["duration", "hold"]): (600, 14400)}
        oven |= self.numbers(Oven, temperature=(350, 480), **length)
        return oven | self.some(self.numbers(Oven, ramp=(0.02, 0.2)))

    def heater(self) -> dict[str, Any]:
        cut_off = self.numbers(CutOff, time=(60, 900), temperature=(400, 500)) | {"runaway": True}
        extras = self.numbers(
            Heater,
            ramp=(0.05, 0.2),
            efficiency=(0.5, 1),
            covered_area=1e-3,
            initial_temperature=300,
        )
        heater = self.numbers(Heater, power=(2, 40), ambient=(280, 320), duration=(300, 3600))
        return (
            {"kind": "heater", "cut_off": self.some(cut_off, 0.3)}
            | heater
            | self.some(extras, 0.25)
        )

    def profile(self) -> dict[str, Any]:
        points = [
            self.numbers(Point, time=(0, 7200), temperature=(280, 480))
            for _ in range(self.randint(2, 12))
        ]
        points.sort(key=lambda point: float(point["time"].split()[0]))
        return {"kind": "profile", "ambient": points}

    def standard(self) -> dict[str, Any]:
        return {"kind": "standard", "name": self.choice(list(STANDARDS))}
