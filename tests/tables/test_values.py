import datetime as dt

import pytest

from support.tables import HEADER, errors, read
from xlcalc.tables import limits, units
from xlcalc.tables.cells import CellError, Percent
from xlcalc.tables.checks import Unreadable
from xlcalc.tables.schema import Column, Kind, Schema


def column(kind, *cells):
    schema = Schema("S", "", (Column("name", Kind.TEXT, ""), Column("x", kind, "", optional=True)))
    table, checks = read([["name", "x"], *(["row", cell] for cell in cells)], schema)
    return table["x"], errors(checks)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("12.5", 12.5),
        (" 12,5 ", 12.5),
        ("'12", 12),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1.234", 1.234),
        ("1\u00a0234,5", 1234.5),
        ("1\u2009234\u202f567", 1234567),
        ("1,234,567", 1234567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("−40", -40),
        ("–0,5", -0.5),
        ("3,33×10^6", 3.33e6),
        ("0,15·10⁻⁶", 0.15e-6),
        ("1,234 x 10^-3", 1.234e-3),
        ("10^6", 1e6),
        ("1,5E+03", 1500),
        (",5", 0.5),
        ("85 %", 0.85),
        (Percent(0.85), 0.85),
        ("—", None),
        ("-", None),
    ],
)
def test_numbers_as_people_type_them(cell, value):
    assert column(units.NUMBER, cell) == ([value and pytest.approx(value, rel=1e-14)], {})


@pytest.mark.parametrize(
    "cell", ["1,234", "10 20", "1,2,3", "1-2", "nan", "inf", "1e999", "5 5 m", True, "1/2", "5²"]
)
def test_what_is_no_number_is_named(cell):
    assert list(column(units.NUMBER, cell)[1]) == ["B2"]


def test_the_rest_of_the_column_settles_a_comma():
    assert column(units.NUMBER, "1,234", "0,5")[0] == [1.234, 0.5]
    assert column(units.NUMBER, "1,234", "2,345.6")[0] == [1234, 2345.6]
    assert "1.234 or 1234" in column(units.NUMBER, "1,234", 7.5)[1]["B2"]
    assert "B2" in column(units.NUMBER, "1,234", "0,5", "2,345.6")[1]
    assert "B2" in column(units.NUMBER, "1.234", "0,5")[1]


@pytest.mark.parametrize(
    ("measure", "text", "si"),
    [
        (units.PRESSURE, "4 МПа", 4e6),
        (units.PRESSURE, "4 mpa", 4e6),
        (units.PRESSURE, "40bar", 4e6),
        (units.PRESSURE, "2 кгс/см²", 196133),
        (units.PRESSURE, "2 кгс/см2 изб.", 196133 + 101325),
        (units.PRESSURE, "3 barg", 401325),
        (units.PRESSURE_LOSS, "100 мм вод. ст.", 980.665),
        (units.CONDUCTIVITY, "10 ккал/(м·ч·°С)", 11.63),
        (units.CONDUCTIVITY, "10 ккал/(м·год·К)", 11.63),
        (units.CONDUCTIVITY, "10 kcal/m.h.K", 11.63),
        (units.CONDUCTIVITY, "15 W/mK", 15),
        (units.COEFFICIENT, "7 Вт/м2·град", 7),
        (units.COEFFICIENT, "2 kW m^-2 K^-1", 2000),
        (units.HEAT_CAPACITY, "1 kcal/(m³·K)", 4186.8),
        (units.MASS_FLOW, "36 т/ч", 10),
        (units.MASS_FLOW, "2 кг/с", 2),
        (units.TEMPERATURE, "20 °С", 293.15),
        (units.TEMPERATURE, "20C", 293.15),
        (units.TEMPERATURE, "0", 273.15),
        (units.TEMPERATURE, "300 К", 300),
        (units.TEMPERATURE, "212 °F", 373.15),
        (units.TEMPERATURE_DIFFERENCE, "5 °C", 5),
        (units.HEATING_RATE, "60 °C/min", 1),
        (units.EXPANSION, "0.003 1/K", 0.003),
        (units.VISCOSITY, "2 mPa·s", 0.002),
        (units.KINEMATIC_VISCOSITY, "2 сСт", 2e-6),
        (units.POWER, "1 Гкал/ч", 1.163e6),
        (units.HUMIDITY, "80", 0.8),
        (units.TIME, "1:30:00", 5400),
    ],
)
def test_units(measure, text, si):
    assert column(measure, text) == ([pytest.approx(si, rel=1e-12)], {})


@pytest.mark.parametrize(
    ("measure", "unit"),
    [
        (units.PRESSURE, "mPa"),
        (units.POWER, "mW"),
        (units.MASS_FLOW, "m³/h"),
        (units.TEMPERATURE, "m"),
        (units.PRESSURE_LOSS, "barg"),
        (units.LENGTH, "m**9**9**9"),
        (units.LENGTH, "%"),
    ],
)
def test_a_unit_of_something_else_is_refused(measure, unit):
    with pytest.raises(Unreadable, match="not a unit"):
        measure.unit(unit)


def test_percent_and_time_formats():
    assert column(units.HUMIDITY, Percent(0.8), 80)[0] == [0.8, 0.8]
    times = dt.time(0, 6), dt.timedelta(hours=30), dt.datetime(1900, 1, 1, 6)
    assert column(units.TIME, *times)[0] == [360, 108000, 108000]
    assert "percentage" in column(units.LENGTH, Percent(0.5))[1]["B2"]
    assert "B2" in column(units.TIME, "1:30")[1]


def test_dates_and_error_cells_are_named():
    assert "node list into a date" in column(Kind.NODES, dt.datetime(2026, 1, 10))[1]["B2"]
    assert "date" in column(units.LENGTH, dt.datetime(2026, 5, 1))[1]["B2"]
    assert "#DIV/0!" in column(units.LENGTH, CellError("#DIV/0!"))[1]["B2"]


def test_node_lists():
    assert column(Kind.NODES, "1–3; 7 9", 5, "4,6")[0] == [(1, 2, 3, 7, 9), (5,), (4, 6)]
    faults = column(Kind.NODES, "5-1", 1.1, "1-999999999", "a")[1]
    assert list(faults) == ["B2", "B3", "B4", "B5"]
    assert "limit" in faults["B4"]


def test_a_value_that_looks_like_another_unit_gets_a_warning():
    table, checks = read([["variant", "water in", "pitch", "passes"], ["a", 428, 34, 1]])
    assert table["pitch"] == [34]
    assert [(check.level, check.cell) for check in checks] == [("warning", "B2"), ("warning", "C2")]
    assert "428 K" in checks[0].message and "34 mm" in checks[1].message


def test_bounds():
    faults = errors(read([HEADER, ["a", -300, 0, 2.5]])[1])
    assert "above -273.15 °C" in faults["B2"] and "above 0 mm" in faults["C2"]
    assert "whole number" in faults["D2"]


@pytest.mark.parametrize(
    ("cell", "values"),
    [
        ("8; 9,5; 12", [8, 9.5, 12]),
        ("8..12 step 2", [8, 10, 12]),
        ("10,1…10,3 шаг 0,1", [10.1, 10.2, 10.3]),
        ("12..8 step 2; 30", [12, 10, 8, 30]),
        ("1; 2 cm", [10, 20]),
        ("1 cm; 20 mm", [10, 20]),
        ("8,5", [8.5]),
    ],
)
def test_a_list_or_range_expands_into_variants(cell, values):
    table, checks = read([HEADER, ["a", 20, cell, 1]])
    assert not checks
    assert table["pitch"] == pytest.approx([value / 1000 for value in values])
    assert table.cell(len(values) - 1, "pitch") == "C2"


def test_two_lists_give_every_combination():
    table, _ = read(
        [[*HEADER, "mode"], ["a", 20, 30, "1..2", "corrected; published"], ["b", 9, 9, 9]]
    )
    assert table["variant"] == ["a #1", "a #2", "a #3", "a #4", "b"]
    assert list(zip(table["passes"], table["mode"], strict=True))[:4] == [
        (1, "corrected"),
        (1, "published"),
        (2, "corrected"),
        (2, "published"),
    ]


@pytest.mark.parametrize("cell", ["8..12", "8..12 step 0", "1 cm; 2; 3", "1..1e9 step 1e-9", ";"])
def test_a_faulty_list_fails_its_row_alone(cell):
    table, checks = read([HEADER, ["a", 20, cell, 1], ["b", 20, 30, 1]])
    assert list(errors(checks)) == ["C2"]
    assert table.sound().tolist() == [False, True]


def test_a_study_past_the_limit_is_refused():
    table, checks = read([HEADER, ["a", "1..90 step 0.1", "10..100 step 0.1", "1..900"]])
    assert table is None
    assert f"{limits.VARIANTS:,}" in errors(checks)["B2"]
