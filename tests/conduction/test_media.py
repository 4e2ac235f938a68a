"""Schedules, zones, and coefficients that follow the wall."""

from math import log

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

from support.conduction import COLD, CONDUCTIVITY, STEEL
from xlcalc_core.conduction import (
    Block,
    InnerFlow,
    Medium,
    Ring,
    Schedule,
    StillAir,
    Surface,
    mesh,
    ring_network,
    steady_field,
    transient_field,
)
from xlcalc_core.convection import inlet_coefficient, outer_coefficient
from xlcalc_core.properties import Material


def test_a_zone_follows_each_shock_at_its_share_of_the_rate():
    zone = Schedule((0, 10, 1000, 1005), (20, 190, 190, 20)).slowed(0.1)
    assert zone.at([50, 100, 1000, 1025, 1050, 2000]) == pytest.approx([105, 190, 190, 105, 20, 20])


def test_a_zone_turns_back_where_it_meets_the_inlet():
    zone = Schedule((0, 10, 20), (0, 100, 0)).slowed(0.25)
    assert zone.at([10, 16, 20, 32, 50]) == pytest.approx([25, 40, 30, 0, 0])


def test_a_zone_stretches_a_curved_rise_in_time():
    inlet = Schedule((0, 1, 3, 9), (0, 50, 80, 100))
    times = np.linspace(0, 60, 41)
    assert inlet.slowed(0.2).at(times) == pytest.approx(inlet.at(0.2 * times))


@pytest.mark.parametrize("seed", range(30))
def test_a_zone_never_outruns_or_leaves_the_inlet(seed):
    rng = np.random.default_rng(seed)
    times, values = np.cumsum(rng.uniform(0.1, 30, 12)), rng.integers(0, 5, 12) * 50.0
    factor = rng.uniform(0.03, 0.99)
    inlet = Schedule(tuple(times), tuple(values))
    zone = inlet.slowed(factor)
    rates = np.diff(zone.values) / np.diff(zone.times)
    assert np.abs(rates).max() <= factor * np.abs(np.diff(values) / np.diff(times)).max() + 1e-6
    middles = np.convolve(zone.times, [0.5, 0.5], "valid")
    assert (rates * (inlet.at(middles) - zone.at(middles)) > -1e-6).all()
    assert zone.values[-1] == pytest.approx(values[-1])


def test_both_coefficients_settle_at_their_own_wall_temperature():
    inner, outer, water = 0.05, 0.07, 450.0
    surfaces = [
        Surface(Medium("water", water, InnerFlow("water", 4e6, 0.05, 0.1)), inner, inner, 0, 0.1),
        Surface(Medium("air", COLD, StillAir("horizontal", 0.14, 0.9)), outer, outer, 0, 0.1),
    ]
    network = mesh([Block("pipe", STEEL, inner, outer, 0, 0.1)], surfaces, cell_size=0.02)
    found = steady_field(network, probes={"in": (inner, 0.05), "out": (outer, 0.05)})

    def imbalance(walls):
        through = (walls[0] - walls[1]) * CONDUCTIVITY / log(outer / inner)
        wet = inlet_coefficient("water", water, 4e6, 0.05, 0.1, wall_temperature=walls[0]).alpha
        dry = outer_coefficient(walls[1], COLD, 0.14, "horizontal", 0.9).alpha
        return wet * inner * (water - walls[0]) - through, dry * outer * (walls[1] - COLD) - through

    walls = [found.history[name][0] for name in ("in", "out")]
    assert walls == pytest.approx(fsolve(imbalance, [440, 430]), abs=0.002)


def test_a_hot_pin_cools_as_its_differential_equation_says():
    ideal = Material("ideal", (300,), (1e7,), (4e6,))
    air = Medium("air", COLD, StillAir("vertical", 0.2, 0.8))
    network = ring_network({1: Ring(0.0025, 0.0025, 0.1, ideal, outer=air)})
    found = transient_field(network, initial=800, output_times=[600])
    coarse, fine = (transient_field(network, initial=800, steps=[600 / n] * n) for n in (60, 120))

    def rate(_, t):
        return outer_coefficient(t[0], COLD, 0.2, "vertical", 0.8).alpha * (COLD - t) / 1e4

    exact = solve_ivp(rate, (0, 600), [800], rtol=1e-8).y[0, -1]
    assert found.fields[-1, 0] == pytest.approx(exact, abs=0.1)
    assert 2 * fine.fields[-1, 0] - coarse.fields[-1, 0] == pytest.approx(exact, abs=0.1)
    assert found.alphas["air"][1] > 2 * found.alphas["air"][0]


def test_radiation_alone_sheds_a_large_flux_from_a_cold_start():
    space = Medium("space", 4, StillAir("vacuum", None, 0.5))
    ring = Ring(0.01, 0.01, 0.001, STEEL, below=Medium("heater", flux=2e4), above=space)
    exact = (2e4 / 0.5 / 5.670374e-8) ** 0.25 + 2e4 * 0.001 / CONDUCTIVITY
    network = ring_network({1: ring})
    assert steady_field(network).fields[0, 0] == pytest.approx(exact, abs=0.01)
    long_steps = transient_field(network, initial=4, steps=[1e6] * 3)
    assert long_steps.fields[-1, 0] == pytest.approx(exact, abs=0.01)


def test_a_wall_that_would_boil_the_water_is_reported_once():
    water = Medium("water", COLD, InnerFlow("water", 2e5, 1, 0.05))
    network = ring_network({1: Ring(0.03, 0.005, 0.05, STEEL, inner=water)})
    warnings = transient_field(network, initial=550, end_time=60, tolerance=1).warnings
    assert sum("boils" in text for text in warnings) == 1
