import datetime as dt
import os
import subprocess
import sys

import numpy as np
import pytest

from support.books import make_book
from xlcalc.testing import CellError, Workbook


@pytest.fixture
def path(tmp_path):
    rows = [["d", "area"], [2, "=A2^2"], [3, "=A3^2"]]
    return make_book(tmp_path / "a.xlsx", {"My pipes": rows}, {"bore": "'My pipes'!$A$2"})


def test_set_and_read_with_nothing_written(path):
    before, book = path.read_bytes(), Workbook(path)
    assert book["My pipes!B2"] == 4
    book["Bore"] = np.int64(5)
    assert book["'my pipes'!B2"] == 25
    book["My pipes!A2:A3"] = np.array([1.0, 6.0])
    assert book["My pipes!A2:B3"] == [[1, 1], [6, 36]]
    assert book["My pipes!B:B"] == [["area"], [1], [36]]
    assert book.frame("My pipes").to_dict("list") == {"d": [1, 6], "area": [1, 36]}
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, ["a.xlsx"])


def test_formulas_spills_and_dates(path):
    book = Workbook(path)
    book["My pipes!D1"] = "=SEQUENCE(bore)*10"
    assert book["My pipes!D1#"] == [[10], [20]]
    book["My pipes!D2"] = dt.datetime(2024, 1, 2)
    assert book["My pipes!D1:D2"] == [[CellError("#SPILL!")], [dt.datetime(2024, 1, 2)]]
    assert [check.cell for check in book.errors] == ["D1"]
    book["My pipes!D2"] = None
    book["My pipes!B2"] = 7
    assert (book["My pipes!D1"], book["My pipes!B2"], book.errors) == (10, 7, [])


def test_an_error_carries_its_reason(path):
    book = Workbook(path)
    book["bore"] = "wide"
    assert book["My pipes!B2"].code == "#VALUE!"
    assert "text in place of a number" in book["My pipes!B2"].reason


def test_mistakes_are_named(path):
    book = Workbook(path)
    for reference, words in [
        ("boer", "mean 'bore'"),
        ("My pipe!A1", "mean 'My pipes'"),
        ("A1", "Sheet!B2"),
    ]:
        with pytest.raises(KeyError, match=words):
            book[reference]
    with pytest.raises(ValueError, match="2 × 1 cells"):
        book["My pipes!A2:A3"] = [1, 2, 3]
    with pytest.raises(TypeError, match="dict"):
        book["bore"] = {}


def test_the_fixture_in_a_users_project(path):
    path.with_name("test_mine.py").write_text(
        "import sys\n"
        "assert not {'numpy', 'pandas', 'lxml', 'openpyxl'} & set(sys.modules)\n"
        "def test_area(xlcalc_workbook):\n"
        "    assert xlcalc_workbook('a.xlsx')['My pipes!B3'] == 9\n"
    )
    command = [sys.executable, "-m", "pytest", "-p", "xlcalc.pytest_plugin", path.parent]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(
        command, capture_output=True, text=True, env=environment, cwd=path.parent.parent
    )
    assert "1 passed" in done.stdout, done.stdout
