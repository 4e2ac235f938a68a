"""The two templates, as a user changes them."""

import numpy as np
import pytest
from openpyxl import load_workbook

from xlcalc import InputError
from xlcalc.templates import templates
from xlcalc.templates.build import build
from xlcalc.testing import Workbook


def book_of(name, folder):
    path = folder / f"{name}.xlsx"
    path.write_bytes(build(templates()[name]))
    return Workbook(path)


def peak(book, name):
    return book.frame("Peaks").set_index("name").at[name, "max"]


def test_valve_field_repeats_the_standard_and_can_take_the_calculated_alpha(tmp_path):
    book = book_of("valve-field", tmp_path)
    assert {check.level for check in book.checks} == {"assumption"}
    before = peak(book, "flange to flange")
    assert before == pytest.approx(92.1, abs=0.2)
    assert book["'Neck alpha'!B14"] == pytest.approx(book["'Neck alpha'!B15"], rel=0.06)
    book["Media!D2"] = "='Neck alpha'!B14"
    book["'Neck alpha'!B10"] = 7
    assert peak(book, "flange to flange") > before + 2


@pytest.mark.parametrize(("bore", "count", "size"), [(15, 4, 8), (100, 24, 20), (800, 40, 42)])
def test_flange_joint_follows_dn_and_the_stud_count(tmp_path, bore, count, size):
    book = book_of("flange-joint", tmp_path)
    book["nominal_bore"], book["stud_count"], book["stud_size"] = bore, count, size
    book["run_time"] = 200
    book["Settings!B3:B6"] = [size / 2, 1, "no", "yes"]
    assert not book.errors and peak(book, "flange to studs") > 1
    # RD 26-07-31-99 ends at DN 200.
    warnings = [check.message for check in book.checks if check.level == "warning"]
    assert "still growing" in warnings[-1]  # 200 s keep the test quick, but miss the peak
    warnings = [text for text in warnings if "still growing" not in text]
    assert "DN 10 to 200" in warnings[0] if bore > 200 else not warnings
    studs = book.frame("Mesh").query("part == 'studs'")
    volume = 8 * np.pi * studs[["r [m]", "half width [m]", "half height [m]"]].prod(axis=1).sum()
    length = book["Studs!G3"] - book["Studs!F3"]
    assert volume * 1e9 == pytest.approx(count * np.pi * size**2 / 4 * length)


def test_flange_joint_takes_no_blank_for_zero_degrees(tmp_path):
    book = book_of("flange-joint", tmp_path)
    book["fluid_before"] = None
    with pytest.raises(InputError, match="blank on Joint: temperature before"):
        book.recalculate()


def test_k1_is_a_ratio_so_that_the_note_gives_it_no_unit(tmp_path):
    rows = book_of("valve-coefficients", tmp_path)["Zones!A1:E12"]
    assert next(row for row in rows if row[0] == "K1")[2:] == pytest.approx([1, 2, 3])
    sheet = load_workbook(tmp_path / "valve-coefficients.xlsx")["Zones"]
    assert "ALPHA" not in next(row for row in sheet.values if row[0] == "K1")[2]
