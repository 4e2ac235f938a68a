"""The air cooler's inputs and results, in SI and kelvin. Any number may be an array of variants."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from xlcalc_core.exchangers._batch import Figure, Finding


@dataclass(frozen=True, kw_only=True)
class CoolerStreams:
    """Dry air and cooling water at their inlets. The water's pressure tells whether it boils."""

    air_in: ArrayLike
    air_pressure: ArrayLike
    air_flow: ArrayLike
    water_in: ArrayLike
    water_flow: ArrayLike
    water_pressure: ArrayLike | None = None


@dataclass(frozen=True, kw_only=True)
class Bundle:
    """The tubes. ``width`` lies across the air flow and ``depth`` along it.

    ``tubes_per_row``, a mean if the rows differ, takes the place of the count from the width.
    """

    tube_length: ArrayLike
    width: ArrayLike
    depth: ArrayLike
    pitch_across: ArrayLike
    pitch_along: ArrayLike
    water_passes: ArrayLike
    staggered: ArrayLike = True
    tubes_per_row: ArrayLike | None = None


@dataclass(frozen=True, kw_only=True)
class CoolerConstants:
    """The finned tube and the method's factors; the defaults are brass with copper wire.

    The nozzles' loss coefficients are 1 and 0.5 when None, or 0 in the published mode.
    """

    tube_diameter: ArrayLike = 0.012
    tube_bore: ArrayLike = 0.010
    fin_diameter: ArrayLike = 0.026
    spiral_pitch: ArrayLike = 0.005
    wire_diameter: ArrayLike = 0.0005
    loop_width: ArrayLike = 0.003
    loop_height: ArrayLike = 0.007
    loops_per_turn: ArrayLike = 48
    tube_conductivity: ArrayLike = 85.5
    wire_conductivity: ArrayLike = 390.0
    heat_retention: ArrayLike = 0.98
    cross_flow_factor: ArrayLike = 0.97
    unevenness_factor: ArrayLike = 0.85
    safety_factor: ArrayLike = 1.0
    air_fouling: ArrayLike = 0.0
    water_fouling: ArrayLike = 0.0
    air_passes: ArrayLike = 1
    inlet_nozzle: ArrayLike = 0.05
    outlet_nozzle: ArrayLike = 0.05
    inlet_nozzle_loss: ArrayLike | None = None
    outlet_nozzle_loss: ArrayLike | None = None
    tube_entry_loss: ArrayLike = 1.0
    tube_exit_loss: ArrayLike = 1.0


@dataclass(frozen=True, kw_only=True)
class CoolerRating:
    """``duty`` is the heat that the water takes up; ``k`` is on the finned surface ``area``."""

    duty: Figure
    air_out: Figure
    water_out: Figure
    k: Figure
    air_dp: Figure
    water_dp: Figure  # tubes and nozzles
    nozzle_dp: Figure
    mean_difference: Figure
    effectiveness: Figure
    ntu: Figure
    area: Figure
    tubes_per_row: Figure
    rows: Figure
    total_length: Figure
    bare_area: Figure  # of a metre of tube, like wire_area
    wire_area: Figure
    fin_ratio: Figure
    air_passage: Figure
    water_passage: Figure
    diagonal_pitch: Figure
    size: Figure
    hydraulic_diameter: Figure
    air_mean: Figure
    air_density: Figure
    air_specific_heat: Figure
    air_velocity: Figure
    air_reynolds: Figure  # on the spiral pitch
    air_size_reynolds: Figure
    air_nusselt: Figure
    air_alpha: Figure
    fin_efficiency: Figure
    reduced_alpha: Figure
    air_loss_coefficient: Figure
    water_mean: Figure
    water_density: Figure
    water_specific_heat: Figure
    water_velocity: Figure
    water_reynolds: Figure
    water_prandtl: Figure
    water_nusselt: Figure
    water_alpha: Figure
    water_friction: Figure
    findings: tuple[Finding, ...]
