"""The workbooks made of cell functions, calculated headless."""

import openpyxl
import pytest
from pytest import approx

import xlcalc
from support.books import values
from xlcalc.functions.evaluate import evaluate
from xlcalc.functions.registry import functions
from xlcalc.tables.cells import CellError
from xlcalc.templates.functions import example_arguments


def row(sheet, label, unit=None):
    return next(r[2:] for r in sheet if r[0] == label and unit in (None, r[1]))


@pytest.fixture(scope="module")
def valve(tmp_path_factory):
    path = tmp_path_factory.mktemp("valve") / "book.xlsx"
    assert xlcalc.new("valve-coefficients", path).ok
    return path


def test_the_inlet_example(valve):
    inlet = values(valve, "Inlet")
    assert row(inlet, "Nu") == approx([3380.4, 3354, 2114.3, 2094], abs=0.05)
    assert row(inlet, "α", "kcal/(m²·h·K)")[::2] == approx([19352, 11621], rel=0.01)
    assert any("turbulent flow of a liquid" in str(cells[0]) for cells in inlet)


def test_the_outer_example(valve):
    outer = values(valve, "Outer surface")
    assert row(outer, "Gr")[::2] == approx([2.58e6, 2.17e7, 6.97e7], rel=0.01)
    assert row(outer, "Nu")[::2] == approx([28.0, 47.5, 63.6], abs=0.1)
    assert row(outer, "published, from the printed α")[::2] == approx([169, 116, 122], abs=0.5)
    assert row(outer, "published: an endless rod")[:3:2] == approx([169, 116], abs=1)


def test_a_changed_input_reaches_the_zones(valve, tmp_path):
    book = openpyxl.load_workbook(valve)
    next(r for r in book["Inlet"].iter_rows() if r[0].value == "velocity")[2].value = 2.5
    book.save(tmp_path / "slower.xlsx")
    assert xlcalc.run(tmp_path / "slower.xlsx").ok
    before, after = (row(values(p, "Zones"), "local α") for p in (valve, tmp_path / "slower.xlsx"))
    assert after == approx([alpha * 0.5**0.8 for alpha in before])


def test_every_function_is_in_the_functions_workbook(tmp_path):
    path = tmp_path / "book.xlsx"
    assert xlcalc.new("functions", path).ok
    listed = {cells[0]: cells for cells in values(path, "Functions")}
    for name, function in functions().items():
        expected = evaluate(name, example_arguments(function)).value
        if name == "WHY":
            assert listed[name][5] == expected
        elif name in ("COOLER", "PLATE", "BONNET"):
            upright = values(path, f"{name} example")[-len(expected[0]) :]
            figures = ["—" if isinstance(cell, CellError) else cell for cell in expected[1]]
            assert [cells[0] for cells in upright] == expected[0]
            assert (
                "_xlfn.IFNA(" in openpyxl.load_workbook(path)[f"{name} example"]["A10"].value.text
            )
            assert [cells[1] for cells in upright] == approx(figures)
        elif isinstance(expected, list):
            last = values(path, f"{name} example")[-1]
            figures = [cell.code if isinstance(cell, CellError) else cell for cell in expected[-1]]
            assert last[: len(figures)] == approx(figures)
        else:
            assert listed[name][3] == approx(expected) and listed[name][5]
    spilled = values(path, "Ranges")[9][5]
    assert spilled == approx(evaluate("ALPHA", ["water", 300, 1e7, 5, 0.1]).value)
