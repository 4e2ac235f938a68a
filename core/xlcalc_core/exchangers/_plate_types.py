"""A plate exchanger's inputs and results, in SI and kelvin. Any number may be an array."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from xlcalc_core.exchangers._batch import Figure, Finding
from xlcalc_core.exchangers._catalogue import Plate


@dataclass(frozen=True, kw_only=True)
class PlateStreams:
    """Cold water, and the hot stream of the ``kind`` water, steam or flooded.

    Water without a pressure is liquid. Steam needs its temperature or its pressure. The flow of
    ``steam`` is a result; that of a ``flooded`` exchanger is given, and its condensate is cooled.
    ``latent_heat`` serves the published mode.
    """

    kind: str = "water"
    hot_in: ArrayLike | None = None
    hot_flow: ArrayLike | None = None
    hot_pressure: ArrayLike | None = None
    cold_in: ArrayLike
    cold_flow: ArrayLike
    cold_pressure: ArrayLike | None = None
    latent_heat: ArrayLike | None = None


@dataclass(frozen=True, kw_only=True)
class Pack:
    """A plate, or its name, and the channels of each pass, as ``"10+10"``; or a list of variants.

    ``plates`` sets the count, which is otherwise all the channels and one.
    """

    plate: Plate | str | Sequence[Plate | str]
    hot_channels: str | Sequence[str]
    cold_channels: str | Sequence[str]
    plates: ArrayLike | None = None


@dataclass(frozen=True, kw_only=True)
class PlateConstants:
    """The method's factors. ``nozzle_loss`` is for a stream's two nozzles together.

    When None it is 1.5, or not calculated in the published mode.
    """

    safety_factor: ArrayLike = 1.1
    wall_conductivity: ArrayLike = 20.0
    heat_retention: ArrayLike = 0.97
    hot_fouling: ArrayLike = 0.0
    cold_fouling: ArrayLike = 0.0
    nozzle_loss: ArrayLike | None = None


@dataclass(frozen=True, kw_only=True)
class PlateRating:
    """``duty`` is the heat that the cold water takes up. A figure that does not apply is NaN.

    In a flooded exchanger k, the alphas and the walls are means over the area, and the hot side's
    velocity, Re, Pr, Nu and losses are those of the condensate in the flooded part.
    """

    duty: Figure
    hot_out: Figure
    cold_out: Figure
    k: Figure
    hot_dp: Figure  # in the channels, like cold_dp
    cold_dp: Figure
    steam_flow: Figure
    flooded_share: Figure
    hot_nozzle_dp: Figure
    cold_nozzle_dp: Figure
    hot_total_dp: Figure
    cold_total_dp: Figure
    area: Figure
    plates: Figure
    mean_difference: Figure
    arrangement_factor: Figure  # the duty over that of counterflow with the same k
    effectiveness: Figure
    ntu: Figure
    hot_velocity: Figure
    hot_reynolds: Figure
    hot_prandtl: Figure
    hot_nusselt: Figure
    hot_alpha: Figure
    hot_wall: Figure
    hot_friction: Figure
    hot_specific_heat: Figure
    cold_velocity: Figure
    cold_reynolds: Figure
    cold_prandtl: Figure
    cold_nusselt: Figure
    cold_alpha: Figure
    cold_wall: Figure
    cold_friction: Figure
    cold_specific_heat: Figure
    saturation: Figure
    latent_heat: Figure
    superheat: Figure  # J/kg
    steam_velocity: Figure  # where it enters the channels
    film_z: Figure
    critical_z: Figure
    condensing_alpha: Figure
    condensing_k: Figure
    condensing_duty: Figure
    flooded_k: Figure
    findings: tuple[Finding, ...]
