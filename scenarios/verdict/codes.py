"""Every doubt's code, with what a user can do about it. Programs rely on the codes."""

from enum import StrEnum
from typing import Self


class Code(StrEnum):
    remedy: str

    def __new__(cls, code: str, remedy: str) -> Self:
        member = str.__new__(cls, code)
        member._value_, member.remedy = code, remedy
        return member

    SOLVE_FAILED = (
        "solve_failed",
        "Check the case for extreme values, or shorten its duration.",
    )
    STILL_HEATING = (
        "still_heating",
        "Increase the duration, or add the cooling that follows the exposure.",
    )
    RUN_TOO_SHORT = (
        "run_too_short",
        "Increase the duration.",
    )
    EXPOSURE_INCOMPLETE = (
        "exposure_incomplete",
        "Give a duration that covers the whole exposure, and make sure that all of it reaches "
        "the cell. Check the strength of any heater or nail.",
    )
    SLOW_EXCURSION = (
        "slow_excursion",
        "Treat the exposure as unsafe. Lower its temperature or shorten it.",
    )
    TRIGGER_TOO_WEAK = (
        "trigger_too_weak",
        "Give a stronger trigger: a heater with more power or time, a short with more energy, a "
        "nail with less resistance, or a hotter block. If it is meant to take hours, increase the "
        "duration.",
    )
    MARGIN_NOT_SHOWN = (
        "margin_not_shown",
        "Lower the oven's temperature or the margin, and let the oven reach its set point.",
    )
    CALORIMETER_ONLY = (
        "calorimeter_only",
        "Screen the real exposure, such as an oven or a heater.",
    )
    NOT_FULLY_CHARGED = (
        "not_fully_charged",
        "Set soc to 100 %.",
    )
    MESH_TOO_COARSE = (
        "mesh_too_coarse",
        "Let Tcrit choose the mesh. If it already did, change the design to leave more margin.",
    )
    ISOTHERMAL = (
        "isothermal",
        "Set coupling to coupled, so that the cell can warm up.",
    )
    SOC_ABOVE_RANGE = (
        "soc_above_range",
        "Lower the state of charge, or use values that were measured at this one.",
    )
    ABOVE_CEILING = (
        "above_ceiling",
        "Keep the cell cooler, or state valid_range.max_temperature if its values were measured"
        " up to a higher temperature.",
    )
    ABOVE_THRESHOLD = (
        "above_threshold",
        "Lower the load, or improve the cooling.",
    )
    LOAD_CUT_SHORT = (
        "load_cut_short",
        "Choose a load that the cell can carry to its end, and a duration that covers it. To "
        "end the current on purpose, use stop_after.",
    )
    SEPARATOR_FAILURE = (
        "separator_failure",
        "Lower the current, or keep the cell cooler while it flows.",
    )
    VOLTAGE_OUT_OF_RANGE = (
        "voltage_out_of_range",
        "Keep the load, and any charger, within the cell's range of voltage. Give it cut-offs.",
    )
    OVERCHARGE = (
        "overcharge",
        "Start from a lower state of charge, or use a charge whose voltage is no higher than the "
        "cell's max_voltage. Discharge is positive.",
    )
    LITHIUM_PLATING = (
        "lithium_plating",
        "Charge more slowly or warmer, or state valid_range.max_charge_rate and "
        "min_charge_temperature from the datasheet.",
    )
    CIRCUIT_OUT_OF_RANGE = (
        "circuit_out_of_range",
        "Lower the load, or fit the equivalent circuit to a test at such a current and state "
        "its max_current.",
    )
    PARALLEL_CELL_LOST = (
        "parallel_cell_lost",
        "Keep every cell cool enough that it neither loses its voltage nor vents.",
    )
    UNKNOWN_CONDUCTIVITY = (
        "unknown_conductivity",
        "Give the cell's conductivity across and along its layers.",
    )
    UNKNOWN_STORED_ENERGY = (
        "unknown_stored_energy",
        "Give the cell a short block with its stored energy.",
    )
    UNKNOWN_VENT = (
        "unknown_vent",
        "Let the venting be modelled. That takes a vent block, the gas of the reactions, and a "
        "case that does not turn venting off.",
    )
    UNKNOWN_GAS = (
        "unknown_gas",
        "Give the cell a gas block with the volume and the composition from its UL 9540A report, "
        "or name its chemistry as gas.chemistry.",
    )
    UNKNOWN_GAS_RELEASE = (
        "unknown_gas_release",
        "State gas.release_time, the measured time in which a cell in runaway gives its gas. Or "
        "give the room enough volume or ventilation for a burst.",
    )
    UNKNOWN_EJECTA = (
        "unknown_ejecta",
        "Give the cell a vent with an ejecta block, or describe it by its datasheet. More room "
        "between the cells also helps, as does a larger vent in a casing.",
    )
    UNKNOWN_BARRIER = (
        "unknown_barrier",
        "Give the solid's failure_temperature, and its conductivity when hot, from its supplier's "
        "data. Or choose a named material.",
    )
    UNKNOWN_RESISTANCE = (
        "unknown_resistance",
        "Fit the equivalent circuit to pulse tests that cover this temperature, current and "
        "state of charge.",
    )
    CELL_UNCERTAINTY = (
        "cell_uncertainty",
        "Make the exposure milder, or narrow the cell's uncertainty with more tests.",
    )
    TEST_CONTRADICTS_CLASS = (
        "test_contradicts_class",
        "Check the test's values, their units and the datasheet. If they are right, the class does "
        "not describe this cell: fit it to its own log with tcrit fit.",
    )
    IMPLAUSIBLE_TEMPERATURE = (
        "implausible_temperature",
        "Check the unit of each temperature. If the values are right, acknowledge this doubt.",
    )
    IMPLAUSIBLE_HEAT = (
        "implausible_heat",
        "Check the reactions' heats, their signs and the reactants' masses. If they are right, "
        "acknowledge this doubt.",
    )
    IMPLAUSIBLE_KINETICS = (
        "implausible_kinetics",
        "Check the reaction's values and their units. If they are right, acknowledge this doubt.",
    )
    IMPLAUSIBLE_BODY = (
        "implausible_body",
        "Check that value and its unit against the datasheet. If it is right, acknowledge this "
        "doubt.",
    )
    EXPOSURE_GAP = (
        "exposure_gap",
        "Fill the gap with rows for the worst that may have happened there. If the table is "
        "right as it was read, acknowledge this doubt.",
    )
    DEGRADATION_NOT_MODELLED = (
        "degradation_not_modelled",
        "Give the aged cell's own stoichiometries, surface areas and capacity in the BPX document, "
        "and remove its State.Degradation.",
    )
    IMPLAUSIBLE_SCENARIO = (
        "implausible_scenario",
        "Check that value and its unit. If it is right, acknowledge this doubt.",
    )
    SOLVENT_VAPOUR = (
        "solvent_vapour",
        "Give the room enough volume or ventilation for the vapour too, or keep the cells too "
        "cool to vent. If measurements show that less electrolyte can boil off, state "
        "vent.electrolyte_mass and vent.free_fraction.",
    )
    HEAT_OF_MIXING = (
        "heat_of_mixing",
        "Set the cell's electrochemistry.heat_of_mixing to true to see the figures with that heat. "
        "Then lower the load, or improve the cooling.",
    )
    DECOUPLED = (
        "decoupled",
        "Set coupling to coupled, so that the electrodes follow the cell's temperature.",
    )
    UNKNOWN_ENTROPIC_COEFFICIENT = (
        "unknown_entropic_coefficient",
        "State the cell's circuit.entropic_coefficient, or fit it with tcrit fit pulse. If the "
        "resistances were fitted to temperatures measured under such a load, give a table of "
        "zeros, as in '0 %: 0 mV/K; 100 %: 0 mV/K'.",
    )


_IF_MEASURED = (
    "If the cell's values were measured up to a higher temperature, state "
    "valid_range.max_temperature."
)
_LONGER_IN_AN_OVEN = (
    "A standard's times are fixed. To see what follows, screen the same exposure as an oven or a "
    "heater, for longer."
)
_FURTHER_APART = (
    "Add barrier, distance or cooling between the cells, make the exposure milder, or narrow the "
    "cell's uncertainty with more tests."
)
_OF_A_CALORIMETER = {
    Code.ABOVE_CEILING: "Read the curve above that temperature as an extrapolation, or lower the "
    f"end temperature of the run. {_IF_MEASURED}"
}
# By kind of scenario, where a code's own remedy asks for what cannot be done there.
REMEDIES_BY_KIND = {
    "arc": _OF_A_CALORIMETER,
    "dsc": _OF_A_CALORIMETER,
    "stack": {Code.CELL_UNCERTAINTY: _FURTHER_APART},
    "module": {Code.CELL_UNCERTAINTY: _FURTHER_APART},
    "standard": {
        Code.CELL_UNCERTAINTY: "Narrow the cell's uncertainty with a test result.",
        Code.STILL_HEATING: _LONGER_IN_AN_OVEN,
        Code.RUN_TOO_SHORT: _LONGER_IN_AN_OVEN,
        Code.SLOW_EXCURSION: "Treat the cell as unsafe in this test until a real one passes it.",
        Code.SEPARATOR_FAILURE: "State the fuse, PTC or CID that ends the short sooner under "
        "cell.protection, if the cell has one. Otherwise only a real test can show a pass.",
        Code.CIRCUIT_OUT_OF_RANGE: "Fit the equivalent circuit to a test at such a current and "
        "temperature, and state its max_current and max_temperature. Or state the fuse, PTC or "
        "CID that ends the short under cell.protection, if the cell has one.",
        Code.MARGIN_NOT_SHOWN: "Ask for a smaller margin, or choose another cell.",
        Code.ABOVE_CEILING: f"Confirm the result in a real test. {_IF_MEASURED}",
    },
}


def remedy_with_no_trigger(adiabatic_ends: bool) -> str:
    """For `cell_uncertainty` in a stack or a module whose cells all meet the same exposure."""
    ends = " The stack's ends are adiabatic. If they are open to the air, set ends: convective."
    return Code.CELL_UNCERTAINTY.remedy + ends * adiabatic_ends


def remedy_of_a_scatter(kind: str) -> str:
    """For `cell_uncertainty` where the cell is certain, and only its tests or its gas differ."""
    if kind in ("stack", "module"):
        return "Add barrier, distance or cooling between the cells, or make the exposure milder."
    return (
        "Confirm the result in a real test." if kind == "standard" else "Make the exposure milder."
    )


CODES = tuple(Code)
# These matter little if the case does not pass once it gets its whole exposure.
OF_DETAIL = (
    *(code for code in Code if code.startswith("unknown_")),
    Code.MESH_TOO_COARSE,
    Code.CELL_UNCERTAINTY,
    Code.HEAT_OF_MIXING,
    Code.DECOUPLED,
)
# What looks like a slip may be meant, and then a case can acknowledge it.
SLIPS = tuple(code for code in Code if code.startswith("implausible_") or code == "exposure_gap")
IMPLAUSIBLE = frozenset(SLIPS) - {Code.EXPOSURE_GAP}
# These are about the cell's own values, and so are as much meant in any other scenario.
SLIPS_OF_A_CELL = (Code.IMPLAUSIBLE_HEAT, Code.IMPLAUSIBLE_KINETICS, Code.IMPLAUSIBLE_BODY)
