import ht
import numpy as np
import pytest
from pytest import approx

from xlcalc_core import CalculationError
from xlcalc_core.convection import accident_coefficient, inlet_coefficient, pipe_nusselt
from xlcalc_core.properties import FluidTable, fluid_state, saturation

OIL = FluidTable((300, 400), (880, 820), (1700, 2100), (0.12, 0.10), (0.02, 0.002))


def warned(result, words):
    return any(words in text for text in result.warnings)


@pytest.mark.parametrize(
    ("reynolds", "liquid", "expected", "regime"),
    [
        (2000, True, 1.4 * 20**0.4 * 0.8**0.33 * 2, "laminar flow of a liquid"),
        (1e5, True, 0.021 * 1e4 * 0.8**0.43 * 2, "turbulent flow of a liquid"),
        (2000, False, 1.24 * 20**0.4, "laminar flow of a gas"),
        (1e5, False, 180, "turbulent flow of a gas"),
    ],
)
def test_the_four_formulas(reynolds, liquid, expected, regime):
    found = pipe_nusselt(reynolds, 0.8, liquid=liquid, length_ratio=100, wall_prandtl=0.05)
    assert (found.nusselt, found.regime, found.warnings) == (approx(expected), regime, ())


def test_nusselt_is_continuous_rising_and_never_below_the_developed_value():
    random = np.random.default_rng(2)
    speeds = [0, 5, 500, 2300, 2300.000001, 5000, 9999.99999, 1e4, 1e6]
    for _ in range(200):
        prandtl = 10 ** random.uniform(-0.2, 3)
        options = {
            "liquid": random.random() < 0.5,
            "length_ratio": random.choice([None, 10 ** random.uniform(1, 4)]),
            "wall_prandtl": prandtl * random.uniform(0.3, 3),
        }
        values = [pipe_nusselt(re, prandtl, **options).nusselt for re in speeds]
        assert values == sorted(values) and values[0] == 3.66
        assert (values[3], values[6]) == approx((values[4], values[7]))


@pytest.mark.parametrize(("reynolds", "prandtl"), [(2e4, 1), (1e5, 3), (1e6, 1), (5e4, 7)])
def test_turbulent_flow_is_near_dittus_boelter(reynolds, prandtl):
    expected = ht.turbulent_Dittus_Boelter(reynolds, prandtl)
    assert pipe_nusselt(reynolds, prandtl).nusselt == approx(expected, rel=0.1)


@pytest.mark.parametrize(
    ("reynolds", "prandtl", "options", "words"),
    [
        (5000, 3, {"length_ratio": 60}, "bridged"),
        (5, 3, {"length_ratio": 60}, "10 or less"),
        (6e6, 3, {}, "above the formula's limit"),
        (1000, 3, {}, "No length"),
        (1000, 3, {"length_ratio": 5}, "above 10"),
        (1e5, 3, {"length_ratio": 20}, "above 50"),
        (1e5, 3000, {}, "0.6 to 2500"),
        (1e5, 1.4, {"liquid": False}, "1.35 times"),
    ],
)
def test_each_range_has_its_warning(reynolds, prandtl, options, words):
    (warning,) = pipe_nusselt(reynolds, prandtl, **options).warnings
    assert words in warning


def test_a_liquid_metal_is_refused():
    with pytest.raises(CalculationError, match="liquid metal"):
        pipe_nusselt(1e5, 0.005)


def test_the_examples_waters_with_iapws_properties():
    hot = inlet_coefficient("water", 463.15, 4e6, 5, 0.1)
    # The example's ν is 8 % below that of IAPWS, and its "20 °C" water is at 50 °C.
    assert (hot.alpha / 1.163, hot.warnings) == (approx(19352, rel=0.06), ())
    assert inlet_coefficient("water", 323.15, 4e6, 5, 0.1).alpha / 1.163 == approx(11621, rel=0.01)


@pytest.mark.parametrize("count", [5, 500])
@pytest.mark.parametrize("fluid", ["water", OIL])
def test_an_array_of_walls(fluid, count):
    walls = np.linspace(300, 400, count)
    factor = (fluid_state(fluid, 350, 4e6).prandtl / fluid_state(fluid, walls, 4e6).prandtl) ** 0.25
    plain = inlet_coefficient(fluid, 350, 4e6, 5, 0.1).alpha
    found = inlet_coefficient(fluid, 350, 4e6, 5, 0.1, wall_temperature=walls)
    assert found.alpha == approx(plain * factor, rel=1e-5)


def test_a_gas_takes_the_walls_shape_but_not_its_factor():
    found = inlet_coefficient("air", 300, 1e6, 20, 0.1, wall_temperature=[[300, 600]])
    assert found.alpha.tolist() == [[inlet_coefficient("air", 300, 1e6, 20, 0.1).alpha] * 2]


def test_a_wall_past_a_change_of_phase():
    def at(wall, fluid="water", temperature=293.15):
        return inlet_coefficient(fluid, temperature, 1e5, 2, 0.1, wall_temperature=wall)

    boiling = saturation(pressure=1e5).temperature
    assert at(500).alpha == approx(at(boiling).alpha) and warned(at(500), "Boiling")
    assert at(250).alpha == at(273.15).alpha and warned(at(250), "freezes")
    assert at(boiling).warnings == at(273.15).warnings == ()
    assert warned(at(300, "steam", 400), "condenses")
    with pytest.raises(CalculationError, match="wall's temperature is outside"):
        at(450, OIL, 350)


def test_the_standards_scope():
    assert warned(inlet_coefficient("water", 300, 1e6, 2, 0.5), "DN 10 to 200")
    assert warned(inlet_coefficient("water", 300, 25e6, 2, 0.1), "20 MPa")


@pytest.mark.parametrize(
    "change",
    [{"velocity": -1}, {"diameter": 0}, {"length": np.nan}, {"wall_temperature": [300, -1]}],
)
def test_a_bad_argument_is_named(change):
    with pytest.raises(CalculationError) as caught:
        inlet_coefficient("water", 300, 1e5, **{"velocity": 1, "diameter": 0.1, **change})
    assert caught.value.argument in change


def test_an_accident_uses_the_liquid_formula_for_a_gas():
    # Air at 300 K from a handbook: ν = 15.75e-6, λ = 0.0264, Pr = 0.707.
    expected = 0.021 * (20 * 0.5 / 15.75e-6) ** 0.8 * 0.707**0.43 * 0.0264 / 0.5
    found = accident_coefficient("air", 300, 101325, 20, 0.5)
    assert (found.alpha, found.warnings) == (approx(expected, rel=2e-3), ())
    assert warned(accident_coefficient("air", 300, 101325, 21, 0.5), "20 m/s")
    assert warned(accident_coefficient("air", 300, 101325, 0.1, 0.5), "Re =")
