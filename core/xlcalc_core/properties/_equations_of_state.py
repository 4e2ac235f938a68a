"""One state of one CoolProp fluid, checked for its phase and range."""

import math
import threading
from functools import lru_cache

from xlcalc_core._common import ATMOSPHERE, ZERO_CELSIUS
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.properties._coolprop import coolprop
from xlcalc_core.properties._fluid_names import NamedFluid, named_fluid

# Density, specific heat, conductivity, viscosity, enthalpy, expansion.
Row = tuple[float, float, float, float, float, float]
FAILURES = (ValueError, IndexError, RuntimeError)  # what CoolProp's C++ exceptions become

ROUNDING = 1e-9  # K, left by a change of units
# So far past the boiling point is still saturated: people take water to boil at 100 °C, not 99.97.
SATURATION_MARGIN = 0.1
_ON_THE_LINE = 1e-3  # K; nearer than this, CoolProp cannot tell the phase from T and p
_IF97_LOWEST_PRESSURE = 611.213
_IF97_LOWEST_BOILING = ZERO_CELSIUS + 1e-5  # at 0 °C the rounded limit above is just missed


def model(fluid: NamedFluid) -> "PureFluid | Incompressible":
    # A CoolProp state is changed by every question, so threads must not share one.
    return _model(fluid, threading.get_ident())


@lru_cache(maxsize=128)
def _model(fluid: NamedFluid, thread: int) -> "PureFluid | Incompressible":
    return Incompressible(fluid) if fluid.backend == "INCOMP" else PureFluid(fluid)


def _check_temperature(name: str, temperature: float, lowest: float, highest: float) -> float:
    if lowest - ROUNDING <= temperature <= highest + ROUNDING:
        return min(max(temperature, lowest), highest)
    if name == "water" and temperature < lowest:
        text = msg(
            "Water at {at:g} °C is ice. Give 0 °C or more, or name a glycol or a brine.",
            at=temperature - ZERO_CELSIUS,
        )
    else:
        text = msg(
            "The properties of {name} are known from {lowest:.5g} to {highest:.5g} °C, "
            "not at {at:g} °C. Check the temperature and its unit.",
            name=name,
            lowest=lowest - ZERO_CELSIUS,
            highest=highest - ZERO_CELSIUS,
            at=temperature - ZERO_CELSIUS,
        )
    raise CalculationError(text, "temperature")


def _check_pressure(name: str, pressure: float, lowest: float, highest: float) -> None:
    if not lowest <= pressure <= highest:
        text = msg(
            "The properties of {name} are known from {lowest:.6g} Pa to {highest:.6g} MPa, not at "
            "{at:g} Pa. The pressure is absolute, and in Pa unless it has a unit, as in '4 MPa'.",
            name=name,
            lowest=lowest,
            highest=highest / 1e6,
            at=pressure,
        )
        raise CalculationError(text, "pressure")


def _place(temperature: float, pressure: float) -> str:
    at = temperature - ZERO_CELSIUS
    return msg("At {at:g} °C and {pressure:.6g} MPa", at=at, pressure=pressure / 1e6)


def no_state(name: str, temperature: float, fault: Exception | None) -> CalculationError:
    if "not available" in str(fault):
        text = msg(
            "CoolProp has no viscosity or conductivity of {name}. Give a table of its properties.",
            name=name,
        )
        return CalculationError(text, "fluid")
    text = msg(
        "There are no properties of {name} at {at:g} °C and this pressure: it is solid, too "
        "near its critical point or out of range. Check the temperature and the pressure.",
        name=name,
        at=temperature - ZERO_CELSIUS,
    )
    return CalculationError(text, "temperature")


class PureFluid:
    """A fluid that can boil, held to one of its two phases."""

    def __init__(self, fluid: NamedFluid) -> None:
        self.library = coolprop()
        self.state = state = self.library.AbstractState(fluid.backend, fluid.fluid)
        self.name, self.liquid, self.if97 = fluid.name, fluid.liquid, fluid.backend == "IF97"
        self.quality = 0 if fluid.liquid else 1
        # "nitrogen" at -196 °C is as likely to mean the liquid, which is 180 times as dense.
        self.ambiguous = not (fluid.liquid or self.if97 or fluid.phase_named)
        self.lowest, self.highest = state.Tmin(), state.Tmax()
        self.critical_temperature, self.critical_pressure = state.T_critical(), state.p_critical()
        self.pressures = (_IF97_LOWEST_PRESSURE if self.if97 else 1.0, state.pmax())
        self.triple_pressure = _IF97_LOWEST_PRESSURE if self.if97 else state.p_triple()
        self.pure = self.if97 or state.fluid_param_string("pure") == "true"
        self.boiling_point = lru_cache(maxsize=64)(self._boiling_point)

    def _boiling_point(self, pressure: float) -> float:
        """Where liquid ends and gas begins; above the critical pressure that is a convention."""
        if pressure >= self.critical_pressure:
            return self.critical_temperature
        if pressure < self.triple_pressure:
            return 0.0
        self.state.update(self.library.PQ_INPUTS, pressure, self.quality)
        return self.state.T()

    def span(self, pressure: float | None) -> tuple[float, float]:
        """The temperatures between which the fluid keeps its phase."""
        if pressure is None and (self.liquid or self.if97):
            return self.lowest, 0.97 * self.critical_temperature
        pressure = pressure or ATMOSPHERE
        try:
            boiling = self.boiling_point(pressure)
        except FAILURES:  # a hair below the critical pressure
            boiling = self.critical_temperature
        if not self.liquid:
            boiling += 2 * _ON_THE_LINE if self.ambiguous else 0
            return max(boiling, self.lowest + _ON_THE_LINE), self.highest
        if not self.if97 and self.state.has_melting_line():
            try:
                melting = self.state.melting_line(self.library.iT, self.library.iP, pressure)
            except FAILURES:
                melting = self.lowest
            return max(melting + _ON_THE_LINE, self.lowest), boiling
        return self.lowest, boiling

    def at(self, temperature: float, pressure: float | None) -> Row:
        temperature = _check_temperature(self.name, temperature, self.lowest, self.highest)
        if pressure is None:
            if self.liquid or self.if97:
                return self.saturated(temperature)
            pressure = ATMOSPHERE
        _check_pressure(self.name, pressure, *self.pressures)
        if self.liquid or temperature < self.critical_temperature:
            boiling = self.boiling_point(pressure)
            past = temperature - boiling if self.liquid else boiling - temperature
            boils = pressure < self.critical_pressure
            if past > (SATURATION_MARGIN if boils else ROUNDING):
                raise self._wrong_phase(temperature, pressure, boiling)
            if boils and past > -_ON_THE_LINE:
                if self.ambiguous:
                    raise self._either_phase(temperature, pressure)
                return self.saturated(temperature)
        self.state.update(self.library.PT_INPUTS, pressure, temperature)
        return self._row()

    def saturated(self, temperature: float) -> Row:
        self.saturation_pressure(temperature)
        return self._row()

    def saturation_pressure(self, temperature: float) -> float:
        temperature = _check_temperature(self.name, temperature, self.lowest, self.highest)
        if temperature >= self.critical_temperature:
            text = msg(
                "There is no saturated {name} at {at:g} °C, above its critical point of "
                "{critical:.2f} °C. Check the temperature and its unit.",
                name=self.name,
                at=temperature - ZERO_CELSIUS,
                critical=self.critical_temperature - ZERO_CELSIUS,
            )
            raise CalculationError(text, "temperature")
        if self.if97:
            temperature = max(temperature, _IF97_LOWEST_BOILING)
        self.state.update(self.library.QT_INPUTS, self.quality, temperature)
        return self.state.p()

    def saturation_temperature(self, pressure: float) -> float:
        if not self.triple_pressure <= pressure < self.critical_pressure:
            text = msg(
                "The boiling point of {name} exists from {lowest:.6g} Pa to {highest:.6g} MPa, not "
                "at {at:g} Pa. The pressure is absolute, and in Pa unless it has a unit.",
                name=self.name,
                lowest=self.triple_pressure,
                highest=self.critical_pressure / 1e6,
                at=pressure,
            )
            raise CalculationError(text, "pressure")
        return max(self.boiling_point(pressure), self.lowest)

    def _row(self) -> Row:
        s = self.state
        density, cp = s.rhomass(), s.cpmass()
        common = density, cp, s.conductivity(), s.viscosity(), s.hmass()
        if not self.if97:
            return (*common, s.isobaric_expansion_coefficient())
        # IF97 in CoolProp has no derivatives, but cp - cv = T·β²·w²·cv/cp.
        cv, temperature = s.cvmass(), s.T()
        expansion = math.sqrt(max(cp - cv, 0.0) * cp / (cv * temperature)) / s.speed_sound()
        if self.liquid and temperature < 278:  # water is densest at 4 °C
            pressure = max(s.p(), 1000.0)
            s.update(self.library.PT_INPUTS, pressure, temperature)
            density = s.rhomass()
            s.update(self.library.PT_INPUTS, pressure, temperature + 1e-3)
            expansion = math.copysign(expansion, density - s.rhomass())
        return (*common, expansion)

    def _named(self, liquid: bool) -> str:
        """What to write for this phase."""
        if self.if97:
            return named_fluid("water" if liquid else "steam").name
        if liquid:
            return msg("liquid {name}", name=self.name)
        return msg("{name} vapour", name=self.name)

    def _either_phase(self, temperature: float, pressure: float) -> CalculationError:
        text = msg(
            "{state} {name} is at its boiling point, where it may be liquid or vapour. Write "
            "'{liquid}' or '{vapour}'.",
            state=_place(temperature, pressure),
            name=self.name,
            liquid=self._named(True),
            vapour=self._named(False),
        )
        return CalculationError(text, "fluid")

    def _wrong_phase(self, temperature: float, pressure: float, boiling: float) -> CalculationError:
        state = _place(temperature, pressure)
        limit = boiling - ZERO_CELSIUS
        if not boiling:
            text = msg(
                "{state} there is no liquid {name}: the pressure is below its triple point. "
                "Check the pressure, which is absolute, and its unit.",
                state=state,
                name=self.name,
            )
        elif self.liquid:
            text = msg(
                "{state} {name} is not liquid: it turns to vapour at {limit:.2f} °C. Check the "
                "pressure, which is absolute, and its unit; if vapour is meant, write '{other}'.",
                state=state,
                name=self.name,
                limit=limit,
                other=self._named(False),
            )
        else:
            text = msg(
                "{state} {name} is not a gas: it turns to liquid at {limit:.2f} °C. Check the "
                "temperature and the pressure; if liquid is meant, write '{other}'.",
                state=state,
                name=self.name,
                limit=limit,
                other=self._named(True),
            )
        return CalculationError(text, "pressure" if self.liquid else "temperature")


class Incompressible:
    """A heat-transfer oil or a solution in water."""

    def __init__(self, fluid: NamedFluid) -> None:
        self.library = coolprop()
        self.state = state = self.library.AbstractState(fluid.backend, fluid.fluid)
        self.name = fluid.name
        self.lowest, self.highest = state.Tmin(), state.Tmax()
        if fluid.share is not None:
            state.set_mass_fractions([fluid.share])
            if fluid.fluid != "MITSW":  # whose fit starts at 0 °C and has no freezing point
                self.lowest = max(self.lowest, state.keyed_output(self.library.iT_freeze))

    def span(self, pressure: float | None) -> tuple[float, float]:
        low, high = self.lowest, self.highest
        if pressure is None or self._vapour_pressure(high) < pressure:
            return low, high
        for _ in range(30):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self._vapour_pressure(middle) < pressure else (low, middle)
            )
        return self.lowest, low

    def _vapour_pressure(self, temperature: float) -> float:
        try:
            self.state.update(self.library.QT_INPUTS, 0, temperature)
        except FAILURES:  # none is given where it is negligible
            return 0.0
        return self.state.p()

    def at(self, temperature: float, pressure: float | None) -> Row:
        temperature = _check_temperature(self.name, temperature, self.lowest, self.highest)
        least = self._vapour_pressure(temperature)
        if pressure is None:
            pressure = max(ATMOSPHERE, 1.001 * least)
        _check_pressure(self.name, pressure, 1.0, 1e8)
        if pressure < least:
            text = msg(
                "At {at:g} °C {name} boils unless the pressure is above {least:.6g} Pa. Check the "
                "pressure, which is absolute, and its unit.",
                at=temperature - ZERO_CELSIUS,
                name=self.name,
                least=least,
            )
            raise CalculationError(text, "pressure")
        s, library = self.state, self.library
        s.update(library.PT_INPUTS, pressure, temperature)
        density = s.rhomass()
        expansion = -s.first_partial_deriv(library.iDmass, library.iT, library.iP) / density
        return density, s.cpmass(), s.conductivity(), s.viscosity(), s.hmass(), expansion
