"""A valve's outer surface in still air: free convection and radiation."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from xlcalc_core._common import ATMOSPHERE, STEFAN_BOLTZMANN, plain
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.convection._arguments import MODES, one_of, positive
from xlcalc_core.properties import FluidState, fluid_state
from xlcalc_core.properties._fluids import Values

ORIENTATIONS = ("vertical", "horizontal", "up", "down")
GRAVITY = 9.8  # as the standard has it
_PUBLISHED_RADIATION = 5.77e-8
_LOWEST, _SWITCH, _HIGHEST = 500.0, 2e7, 1e13  # of Gr·Pr
_END_FACE = 0.3


@dataclass(frozen=True)
class OuterCoefficient:
    """``alpha`` is ``convection`` plus ``radiation``, in W/(m²·K). Arrays for array arguments."""

    alpha: Values
    convection: Values
    radiation: Values
    grashof: Values
    nusselt: Values
    prandtl: float
    equation: str
    regime: str
    warnings: tuple[str, ...]


def outer_coefficient(
    wall_temperature: ArrayLike,
    air_temperature: float,
    size: ArrayLike,
    orientation: str,
    emissivity: ArrayLike,
    *,
    mode: str = "corrected",
) -> OuterCoefficient:
    """α = Nu·λ/s + α_radiation, with Nu = c·(Gr·Pr)^n and air at its own temperature and 1 atm.

    ============== ======== ==================================== =================
    orientation    size s   Nu                                   Gr·Pr
    ============== ======== ==================================== =================
    horizontal     diameter 0.5·(Gr·Pr)^0.25                     500 to 2·10⁷
    vertical       height   0.76·(Gr·Pr)^0.25                    500 to 2·10⁷
    vertical       height   0.15·(Gr·Pr)^0.33                    2·10⁷ to 10¹³
    up, down       diameter horizontal, ±30 %                    500 to 2·10⁷
    ============== ======== ==================================== =================

    A hot end face gains 30 % facing up and loses it facing down; a cold one the other way round.
    The switch between the vertical formulas drops α by 24 %, so ``corrected`` takes the larger of
    the two. Units: K and m. Source: RD 26-07-31-99, 5.4.1.

    >>> outer = outer_coefficient(463.15, 293.15, 0.047, "vertical", 0.16)
    >>> round(outer.convection, 1), round(outer.radiation, 1)
    (15.4, 2.1)
    """
    one_of("orientation", orientation, ORIENTATIONS)
    radiation = radiation_coefficient(wall_temperature, air_temperature, emissivity, mode=mode)
    excess = plain(np.subtract(wall_temperature, air_temperature))
    size = positive("size", size)
    air = still_air(float(air_temperature))
    grashof = grashof_number(excess, size, air.kinematic_viscosity, 1 / air_temperature)
    rayleigh = np.asarray(grashof * air.prandtl)
    if orientation == "vertical":
        nusselt, equation, regime = _vertical(rayleigh, mode)
    else:
        nusselt, equation, regime = _horizontal(rayleigh, excess, orientation)
    convection = plain(nusselt * air.conductivity / size)
    return OuterCoefficient(
        convection + radiation,
        convection,
        radiation,
        grashof,
        plain(nusselt),
        air.prandtl,
        equation,
        regime,
        _range_warnings(float(rayleigh.max(initial=0)), orientation),
    )


def radiation_coefficient(
    wall_temperature: ArrayLike,
    air_temperature: ArrayLike,
    emissivity: ArrayLike,
    *,
    mode: str = "corrected",
) -> Values:
    """α = ε·σ·(T_w⁴ − T_a⁴)/(T_w − T_a) in W/(m²·K), for a grey body in a large room at T_a [K].

    Source: RD 26-07-31-99, formula 8, whose σ is 5.77·10⁻⁸ (``published``) and not 5.670·10⁻⁸.

    >>> round(radiation_coefficient(300, 300, 1), 3)
    6.124
    """
    one_of("mode", mode, MODES)
    wall = positive("wall_temperature", wall_temperature)
    air = positive("air_temperature", air_temperature)
    grey = positive("emissivity", emissivity, or_zero=True)
    if np.any(grey > 1):
        raise CalculationError(msg("The emissivity must be from 0 to 1."), "emissivity")
    constant = STEFAN_BOLTZMANN if mode == "corrected" else _PUBLISHED_RADIATION
    # Factored, so that equal temperatures need no special case.
    return grey * constant * (wall * wall + air * air) * (wall + air)


def grashof_number(
    excess: Values, size: Values, kinematic_viscosity: Values, expansion: Values
) -> Values:
    return GRAVITY * abs(expansion * excess) * size**3 / kinematic_viscosity**2


@lru_cache(maxsize=256)
def still_air(temperature: float) -> FluidState:
    try:
        return fluid_state("air", temperature, ATMOSPHERE)
    except CalculationError as fault:
        raise CalculationError(fault.message, "air_temperature") from None


def _vertical(rayleigh: Values, mode: str) -> tuple[Values, str, str]:
    laminar, turbulent = 0.76 * rayleigh**0.25, 0.15 * rayleigh**0.33
    upper = turbulent > laminar if mode == "corrected" else rayleigh > _SWITCH
    if not upper.any():
        equation = msg("Nu = 0.76·(Gr·Pr)^0.25")
    elif upper.all():
        equation = msg("Nu = 0.15·(Gr·Pr)^0.33")
    else:
        equation = msg("Nu = 0.76·(Gr·Pr)^0.25 or 0.15·(Gr·Pr)^0.33, by Gr·Pr")
    regime = msg("free convection on a vertical surface")
    return np.where(upper, turbulent, laminar), equation, regime


def _horizontal(rayleigh: Values, excess: Values, orientation: str) -> tuple[Values, str, str]:
    nusselt = 0.5 * rayleigh**0.25
    if orientation == "horizontal":
        return nusselt, msg("Nu = 0.5·(Gr·Pr)^0.25"), msg("free convection on a horizontal body")
    helped = np.asarray((excess >= 0) == (orientation == "up"))
    if helped.all():
        equation = msg("Nu = 1.3·0.5·(Gr·Pr)^0.25")
    elif not helped.any():
        equation = msg("Nu = 0.7·0.5·(Gr·Pr)^0.25")
    else:
        equation = msg("Nu = (1 ± 0.3)·0.5·(Gr·Pr)^0.25")
    if orientation == "up":
        regime = msg("free convection on an end face turned up")
    else:
        regime = msg("free convection on an end face turned down")
    return nusselt * np.where(helped, 1 + _END_FACE, 1 - _END_FACE), equation, regime


def _range_warnings(largest: float, orientation: str) -> tuple[str, ...]:
    """Judged by the largest Gr·Pr: parts near the air's temperature pass little heat."""
    if largest < _LOWEST:
        return (msg("Gr·Pr is below the formula's limit of 500, where convection reads low."),)
    if orientation == "vertical" and largest > _HIGHEST:
        return (msg("Gr·Pr is above the formula's limit of 10¹³."),)
    if orientation != "vertical" and largest > _SWITCH:
        return (
            msg(
                "Gr·Pr is above 2·10⁷, the standard's limit for horizontal bodies and end faces. "
                "The formula is extended, and reads low once the flow turns turbulent."
            ),
        )
    return ()
