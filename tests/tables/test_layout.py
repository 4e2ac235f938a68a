import pytest

from support.tables import HEADER, PIPES, ROWS, errors, read
from xlcalc.tables import units
from xlcalc.tables.cells import Box, Sheet
from xlcalc.tables.inputs import Inputs
from xlcalc.tables.schema import Column, Kind, Schema

A, B, C = ROWS
CLEAN = {
    "variant": ["a", "b", "c"],
    "water in": pytest.approx([293.15, 318.65, 343.15]),
    "pitch": pytest.approx([0.034, 0.028, 0.028]),
    "passes": [2, 4, 5],
    "humidity": [1.0] * 3,
    "time": [None] * 3,
    "mode": ["corrected"] * 3,
}
BARE = ["variant", "water in", "pitch", "passes"]

FORMS = {
    "clean": ([HEADER, *ROWS], {}),
    "title": ([["Pitch study"], ["pitch", "see drawing 7"], [], HEADER, *ROWS], {}),
    "not at A1": ([[], [], *([None, None, *row] for row in [HEADER, *ROWS])], {}),
    "blank rows": ([HEADER, [], A, [None, " "], B, [], [], C], {}),
    "blank columns": ([[r[0], None, r[1], None, None, *r[2:]] for r in [HEADER, *ROWS]], {}),
    "column order": ([row[::-1] for row in [HEADER, *ROWS]], {}),
    "notes beside": ([[*HEADER, None, "Remarks"], [*A, None, "ask"], B, C, [None] * 5 + [7]], {}),
    "note below": ([HEADER, *ROWS, [], ["Data from the test stand, May"]], {}),
    "note right below": ([HEADER, *ROWS, ["Note: provisional"]], {}),
    "numbered note": ([HEADER, *ROWS, [], [None, "1) measured at the inlet flange"]], {}),
    "signature": ([HEADER, *ROWS, [], ["Checked by:", "the designer"], ["Sheet:", 2]], {}),
    "merged note": ([HEADER, *ROWS, ["All at full load"]], {"merged": [Box(5, 1, 5, 4)]}),
    "subheading": ([HEADER, A, ["Winter cases"], B, C], {}),
    "total": ([HEADER, *ROWS, ["Total", None, None, 11]], {}),
    "full total": ([HEADER, *ROWS, ["Итого:", 135.5, 90, 11]], {}),
    "total formula": ([HEADER, *ROWS, [None, None, None, 11]], {"formulas": {(5, 4)}}),
    "table total": ([HEADER, *ROWS, ["Mean", 45, 30, 4]], {"total_rows": {5}}),
    "merged down": ([HEADER, A, B, ["c", 70, None, 5]], {"merged": [Box(3, 3, 1_048_576, 3)]}),
    "merged header": ([HEADER, [], *ROWS], {"merged": [Box(1, c, 2, c) for c in range(1, 5)]}),
    "units row": ([BARE, [None, "°C", "mm", "pcs"], *ROWS], {}),
    "bracketed units row": ([BARE, ["-", "[°С]", "(мм)", "—"], *ROWS], {}),
    "units row after a gap": ([BARE, [], [None, None, "mm"], *ROWS], {}),
    "units row above": ([[None, "°C", "mm"], BARE, *ROWS], {}),
    "hidden rows": ([HEADER, *ROWS], {"hidden_rows": {3}}),
    "repeated header": ([HEADER, A, B, HEADER, C], {}),
    "case and spaces": ([[" VARIANT", "Water_In ", "Pitch\u00a0[ mm ]", "passes\n"], *ROWS], {}),
    "unit in parentheses": ([["variant", "water in (°C)", "pitch (mm)", "passes"], *ROWS], {}),
    "Russian": ([["Вариант", "Вода на входе, °С", "Шаг, мм", "Ходы"], *ROWS], {"name": "ТРУБЫ "}),
    "Ukrainian": ([["Варіант", "water in", "крок [мм]", "passes"], *ROWS], {}),
    "sheet name": ([HEADER, *ROWS], {"name": " pipes"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_untidy_sheet_reads_as_the_clean_one(form):
    rows, facts = FORMS[form]
    table, checks = read(rows, **facts)
    assert not errors(checks)
    assert table.values == CLEAN


@pytest.mark.parametrize(
    "form", ["note below", "subheading", "total", "table total", "hidden rows"]
)
def test_what_was_assumed_about_a_row_is_said(form):
    rows, facts = FORMS[form]
    (check,) = read(rows, **facts)[1]
    assert check.sheet == "Pipes" and check.cell


def test_a_stray_cell_in_the_last_row_is_no_variant():
    sheet = Sheet.from_block("Pipes", [HEADER, *ROWS])
    sheet.rows[1_048_576] = {1: " ", 16_384: "x"}
    assert Inputs([sheet]).table(PIPES).values == CLEAN


def test_a_half_filled_row_is_an_error_and_no_note():
    _, checks = read([HEADER, A, ["b", 45, None, 4], ["d"]])
    assert set(errors(checks)) == {"C3", "B4", "C4", "D4"}


def test_a_variant_may_be_called_total_and_a_row_may_equal_a_sum():
    rows = [["a", 10, 10, 1], ["b", 20, 20, 2], ["c", 30, 30, 3], ["total", 5, 6, 7]]
    assert read([HEADER, *rows])[0]["passes"] == [1, 2, 3, 7]


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        (["variant", "watr in", "pitch", "passes"], "B1", "Did you mean 'water in'?"),
        ([*HEADER, "humidty [%]"], "E1", "Did you mean 'humidity'?"),
        ([*HEADER, "mdoe"], "E1", "Did you mean 'mode'?"),
        (HEADER[:3], "D1", "'passes' is missing"),
        ([*HEADER, "Pitch"], "E1", "in C1 too"),
        (["variant", "water in", "pitch [kg]", "passes"], "C1", "'kg' is not a unit"),
        (["x", "y"], "A1", "No header"),
    ],
)
def test_a_faulty_header_is_named(header, cell, words):
    table, checks = read([header, *ROWS])
    assert table is None
    assert words in errors(checks)[cell]


def test_a_column_of_the_users_own_is_left_and_mentioned():
    table, checks = read([[*HEADER, "price", "model"], *([*row, 5, "x"] for row in ROWS)])
    assert table.values == CLEAN
    assert [(check.level, check.cell) for check in checks] == [("assumption", "E1")]


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [(HEADER, [None, "°C", "m"], "Keep one"), (BARE, [None, "K", "mmm"], "'mmm' is not a unit")],
)
def test_a_faulty_units_row_is_named(header, row, words):
    assert words in errors(read([header, row, *ROWS])[1])["C2"]


@pytest.mark.parametrize("rows", [[[None, None, "mmm"], *ROWS], [A, [], [None, None, "mm"], B]])
def test_a_unit_among_the_rows_is_never_dropped_as_a_note(rows):
    assert any(cell.startswith("C") for cell in errors(read([BARE, *rows])[1]))


def test_two_sheets_with_one_meaning_are_refused():
    inputs = Inputs(Sheet.from_block(name, [HEADER, *ROWS]) for name in ("Pipes", "Трубы"))
    assert inputs.table(PIPES) is None
    assert "both mean Pipes" in inputs.checks[0].message


SETTINGS = Schema(
    "Settings",
    "",
    (
        Column("end time", units.TIME, "", optional=True),
        Column("output times", units.TIME, "", optional=True, many=True),
        Column("start", units.TEMPERATURE, "", default="steady", words={"steady": ()}),
        Column("estimate", Kind.FLAG, "", default=False),
    ),
    settings=True,
)


def settings(*rows):
    return read([["setting", "value", "unit"], *rows], SETTINGS)


def test_settings_take_units_lists_words_and_defaults():
    table, checks = settings(
        ["End Time", 2, "h"], ["output times [min]", "1; 2..4 step 1"], ["estimate", "да"]
    )
    assert not checks
    assert table.row() == {
        "end time": 7200,
        "output times": (60, 120, 180, 240),
        "start": "steady",
        "estimate": True,
    }
    assert table.cell(0, "output times") == "B3"


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([["end tmie", 5]], "A2", "Did you mean 'end time'?"),
        ([["end time", 5], ["end time", 6]], "A3", "row 2 too"),
        ([["end time", 5, "kg"]], "C2", "not a unit"),
        ([["start", "stady"]], "B2", "steady"),
        ([[None, 5]], "A2", "no setting"),
        ([["output times", "60, 120, 360"]], "B2", "semicolons"),
    ],
)
def test_a_faulty_setting_is_named(rows, cell, words):
    assert words in errors(settings(*rows)[1])[cell]


def test_a_setting_with_a_colon_is_a_setting():
    assert settings([], ["start:", "steady"], ["estimate:", "yes"])[0].row()["estimate"] is True


def test_an_unknown_setting_is_never_passed_over_in_silence():
    (check,) = settings(["project", "DN 100"])[1]
    assert (check.level, check.cell) == ("warning", "A2")


def test_the_hash_follows_values_and_not_layout_or_units():
    def digest(rows):
        inputs = Inputs([Sheet.from_block("Pipes", rows)])
        inputs.table(PIPES)
        return inputs.digest()

    clean = digest([HEADER, *ROWS])
    assert digest([["Title"], HEADER, ["a", "293.15 K", "0.034 m", 2], B, C]) == clean
    assert digest([HEADER, ["a", 20.001, 34, 2], B, C]) != clean
