"""The frost table, the materials, and the doubts that follow their values."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from support.bonnet import ZERO, rate
from xlcalc_core import CalculationError
from xlcalc_core.bonnet import FrostTable, bonnet_material, frost_table, material_doubts

NIST = (-1.4087, 1.3982, 0.2543, -0.6260, 0.2334, 0.4256, -0.4658, 0.1650, -0.0199)


@pytest.mark.parametrize(
    ("humidity", "medium", "millimetres", "outside"),
    [
        (1.0, -196, 45, None),
        (0.6, -100, 4, None),
        (0.85, -173, (27 + 37 + 22 + 34) / 4, None),
        (0.3, -150, 16, "humidity"),
        (1.0, -50, 10, "medium"),
        (1.0, -242, 45 + 13, "medium"),
    ],
)
def test_frost_thickness(humidity, medium, millimetres, outside):
    table = frost_table()
    assert table.thickness(humidity, ZERO + medium) == approx(millimetres / 1000)
    warned = [r.argument for r in table.remarks(humidity, ZERO + medium) if r.kind == "warning"]
    assert warned == ([outside] if outside else [])


@pytest.mark.parametrize(
    "table",
    [((1, 0.5), (80,), ((1,), (1,))), ((100,), (80,), ((1,),)), ((1,), (80, 90), ((1,),))],
)
def test_a_malformed_frost_table_is_refused(table):
    with pytest.raises(CalculationError):
        FrostTable(*table)


def test_the_steels_follow_nists_fit():
    temperatures = np.linspace(20, 300, 141)
    fit = 10 ** np.polyval(NIST[::-1], np.log10(temperatures))
    assert bonnet_material("stainless 304").conductivity_at(temperatures) == approx(fit, rel=0.005)
    scaled = fit * 12.3 * 1.163 / 15.309
    assert bonnet_material("12Х18Н10Т").conductivity_at(temperatures) == approx(scaled, rel=0.005)


@pytest.mark.parametrize(
    ("name", "kcal"),
    [("сталь 07Х21Г7АН5", 10.5), ("латунь ЛЖМц59-1-1", 86), ("бронза БрАЖМц 10-3-1,5", 50.4)],
)
def test_grades_are_found_as_engineers_write_them(name, kcal):
    assert bonnet_material(name).conductivity_at(300) == approx(kcal * 1.163)


def test_a_copy_is_doubtful_until_each_value_is_changed():
    steel = bonnet_material("12Kh18N9T")
    copy = replace(steel, name="12Х18Н9Т", conductivity=(11.05, 15.70), source="a sheet")
    assert len(material_doubts(copy)) == 2
    (left,) = material_doubts(replace(copy, conductivity=(8.0, 15.70)))
    assert "best reading" in left.label
    assert material_doubts(replace(copy, conductivity=(8.0, 15.0))) == ()
    assert "held constant" in material_doubts(bonnet_material("LZhMts59-1-1"))[1].text


def test_a_result_lists_only_the_doubts_that_it_rests_on():
    assert rate(material="304", mode="published").doubts == (
        "frost thickness (best reading)",
        "frost conductivity (replaced)",
        "moisture factor (replaced)",
        "stem margin (best reading)",
        "air properties (best reading)",
    )
    assert "frost thickness (doubtful)" in rate(humidity=0.8).doubts
    own = {"frost_conductivity": 0.15, "moisture_factor": 1.5, "stem_margin": 10}
    assert rate(material="304", frost_thickness=0.02, **own).doubts == ()
    with_stem = rate(material="304", stem_diameter=0.02, stem_material="07Kh16N6")
    assert "conductivity of 07Kh16N6 (best reading)" in with_stem.doubts
