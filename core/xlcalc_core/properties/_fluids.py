"""Properties of fluids: water and steam by IAPWS-IF97, CoolProp's other fluids, or a table."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.properties._equations_of_state import FAILURES, PureFluid, Row, model, no_state
from xlcalc_core.properties._fluid_names import NamedFluid, named_fluid
from xlcalc_core.properties._fluid_table import FluidTable, interpolate

Values = Any  # a float for scalar arguments, an array of their shape for arrays


@dataclass(frozen=True)
class FluidState:
    """Floats, or arrays of the arguments' shape. Only differences of enthalpy have a meaning."""

    density: Values  # kg/m³
    specific_heat: Values  # J/(kg·K), at constant pressure
    conductivity: Values  # W/(m·K)
    viscosity: Values  # Pa·s
    enthalpy: Values  # J/kg
    expansion: Values  # 1/K, by volume
    liquid: bool

    @property
    def kinematic_viscosity(self) -> Values:
        """m²/s"""
        return self.viscosity / self.density

    @property
    def prandtl(self) -> Values:
        return self.viscosity * self.specific_heat / self.conductivity


@dataclass(frozen=True)
class Saturation:
    temperature: Values  # K
    pressure: Values  # Pa
    latent_heat: Values  # J/kg
    liquid: FluidState
    vapour: FluidState


def fluid_state(
    fluid: str | FluidTable, temperature: ArrayLike, pressure: ArrayLike | None = None
) -> FluidState:
    """A fluid's properties at a temperature [K] and an absolute pressure [Pa].

    The name says which phase is meant: "water" or "steam", "nitrogen" or "liquid nitrogen",
    "ethanol" or "ethanol vapour". Another phase, or a state out of range, is an error. So is a
    gas's bare name at its boiling point: write "nitrogen vapour" there. Without a pressure, a
    liquid or steam is saturated and any other gas is at one atmosphere.

    >>> water = fluid_state("water", 463.15, 4e6)
    >>> round(water.density, 1), round(water.prandtl, 2)
    (878.0, 0.95)
    """
    if isinstance(fluid, FluidTable):
        at = np.asarray(temperature, dtype=float)
        at = np.broadcast_to(at, np.broadcast_shapes(at.shape, np.shape(pressure)))  # type: ignore[arg-type]
        rows = interpolate(fluid, at.ravel()).reshape(6, *at.shape)
        return _state(rows if at.ndim else rows.tolist(), fluid.liquid)
    named = named_fluid(fluid)
    return _states(named, model(named).at, temperature, pressure)


def saturation(
    fluid: str = "water", *, temperature: ArrayLike | None = None, pressure: ArrayLike | None = None
) -> Saturation:
    """The boiling liquid and its vapour at a temperature [K] or an absolute pressure [Pa].

    >>> boiling = saturation(pressure=1e6)
    >>> round(boiling.temperature, 3), round(boiling.latent_heat / 1000, 1)
    (453.036, 2014.4)
    """
    if (temperature is None) == (pressure is None):
        raise CalculationError(msg("Give either the temperature or the pressure of saturation."))
    named = named_fluid(fluid)
    liquid, vapour = (replace(named, liquid=phase) for phase in (True, False))
    boiling, condensing = model(liquid), model(vapour)
    if not (isinstance(boiling, PureFluid) and isinstance(condensing, PureFluid) and boiling.pure):
        text = msg("{name} is a mixture and has no single boiling point.", name=named.name)
        raise CalculationError(text, "fluid")
    given = np.asarray(pressure if temperature is None else temperature, dtype=float)
    find = boiling.saturation_temperature if temperature is None else boiling.saturation_pressure
    try:
        found = np.reshape([find(value) for value in given.ravel().tolist()], given.shape)
    except CalculationError:
        raise
    except FAILURES as fault:
        raise no_state(named.name, boiling.critical_temperature, fault) from None
    at, under = (found, given) if temperature is None else (given, found)
    first = _states(liquid, boiling.at, at, None)
    second = _states(vapour, lambda value, _: condensing.saturated(value), at, None)
    latent_heat = second.enthalpy - first.enthalpy
    if given.ndim:
        return Saturation(at, under, latent_heat, first, second)
    return Saturation(float(at), float(under), latent_heat, first, second)


def phase_span(fluid: str | FluidTable, pressure: float | None) -> tuple[float, float]:
    """The temperatures [K] between which ``fluid_state`` answers at this pressure."""
    if isinstance(fluid, FluidTable):
        return fluid.temperatures[0], fluid.temperatures[-1]
    return model(named_fluid(fluid)).span(pressure)


def _state(row: Any, liquid: bool) -> FluidState:
    density, specific_heat, conductivity, viscosity, enthalpy, expansion = row
    return FluidState(density, specific_heat, conductivity, viscosity, enthalpy, expansion, liquid)


def _states(
    named: NamedFluid, at: Callable[[float, Any], Row], temperature: Any, pressure: Any
) -> FluidState:
    def checked(t: float, p: float | None) -> Row:
        try:
            row = at(t, p)
        except CalculationError:
            raise
        except FAILURES as fault:
            raise no_state(named.name, t, fault) from None
        if not (math.isfinite(sum(row)) and min(row[:4]) > 0):
            raise no_state(named.name, t, None)
        return row

    if not (isinstance(temperature, float) and isinstance(pressure, float | None)):
        t = np.asarray(temperature, dtype=float)
        p = np.asarray(pressure, dtype=None if pressure is None else float)
        t, p = np.broadcast_arrays(t, p)
        if t.ndim:
            pairs = list(zip(t.ravel().tolist(), p.ravel().tolist(), strict=True))
            rows = {pair: checked(*pair) for pair in dict.fromkeys(pairs)}
            table = np.array([rows[pair] for pair in pairs]).reshape(-1, 6)
            return _state(table.T.reshape(6, *t.shape), named.liquid)
        temperature, pressure = t.item(), p.item()
    return _state(checked(temperature, pressure), named.liquid)
