"""The rating of a bonnet."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from xlcalc_core._common import Floats
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.bonnet._remarks import Remark
from xlcalc_core.bonnet._rod import Rod, Stretch


@dataclass(frozen=True)
class FrostCase:
    """The same bonnet with another frost conductivity [W/(m·K)]."""

    frost_conductivity: float
    top: float
    required_length: float | None
    heat_leak: float


@dataclass(frozen=True, eq=False)
class BonnetProfile:
    """At rising heights [m]: the temperature [K], and the heat flow [W] towards the base."""

    heights: Floats
    temperatures: Floats
    heat_flows: Floats


@dataclass(frozen=True)
class BonnetRating:
    """Temperatures in K, lengths in m, heat in W.

    ``margin`` is the top less ``required_top``, which is the packing's limit plus the stem margin.
    ``required_length`` is None if no length meets the limit. A bonnet up to ``thaw_length`` long
    is frosted throughout; it is None if every bonnet is. ``frosted`` or ``dry`` is None if there
    is no such stretch. ``frost_range`` repeats the answer at 0.05 and 0.3 W/(m·K).
    """

    mode: str
    length: float
    top: float
    required_top: float
    margin: float
    meets_limit: bool
    frost_length: float
    required_length: float | None
    thaw_length: float | None
    heat_leak: float
    section: float
    frost_thickness: float
    frost_conductivity: float
    frosted: Stretch | None
    dry: Stretch | None
    frost_range: tuple[FrostCase, FrostCase]
    remarks: tuple[Remark, ...]
    profile: BonnetProfile = field(repr=False, compare=False)
    _rod: Rod = field(repr=False, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(remark.text for remark in self.remarks if remark.kind == "warning")

    @property
    def doubts(self) -> tuple[str, ...]:
        """The uncertain or replaced values that this result rests on."""
        return tuple(remark.label for remark in self.remarks if remark.kind == "doubt")

    def temperature_at(self, height: ArrayLike) -> Floats:
        """K at a height above the base."""
        heights = np.asarray(height, dtype=float)
        if not np.all((heights >= 0) & (heights <= self.length * (1 + 1e-9))):
            text = msg("The height must be from 0 to {length:g} m.", length=self.length)
            raise CalculationError(text, "height")
        return np.interp(heights, self.profile.heights, self.profile.temperatures)

    def top_for(self, length: float) -> float:
        """K at the top of the same bonnet with another length."""
        if not 0 <= length < math.inf:
            raise CalculationError(msg("The length must be zero or more."), "length")
        return self._rod.top_at(self._rod.solve(length))

    def top_curve(self, longest: float) -> tuple[Floats, Floats]:
        """Rising lengths from 0 to ``longest`` and the top [K] of each, with any jump upright."""
        rod, last = self._rod, self.top_for(longest)
        end = rod.solve(longest)
        branches = [(0.0, end)]
        if 0 < rod.line < end:
            branches = [(0.0, rod.line), (rod.solve(rod.thaw_length * (1 + 1e-9)), end)]
        depths = [a + (b - a) * share**2 for a, b in branches for share in np.linspace(0, 1, 31)]
        lengths = np.maximum.accumulate([*map(rod.length, depths[:-1]), longest])
        return lengths, np.array([*map(rod.top_at, depths[:-1]), last])
