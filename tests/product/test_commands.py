import json
import subprocess
import sys

import openpyxl
import pytest
from click.testing import CliRunner

import xlcalc
from support.books import make_book, values
from support.field import dn100
from xlcalc.cli import main

COOLER = ["variant", "air in", "air pressure [bar]", "air flow", "water in", "water flow"]
COOLER += ["tube length", "width", "depth", "pitch across", "pitch along", "water passes"]
GOOD = ["good", 155, 2.7, 3.1, 45, 12.5, 1, 0.272, 0.33, 0.034, 0.022, 1]


def command(*arguments):
    return CliRunner().invoke(
        main, [str(argument) for argument in arguments], catch_exceptions=False
    )


def test_a_run_to_another_file_leaves_the_workbook_alone(tmp_path):
    book = make_book(tmp_path / "клапан №1.xlsx", dn100())
    before = book.read_bytes()
    done = command("run", book, "-o", tmp_path / "out.xlsx")
    assert done.exit_code == 0
    assert "flange to flange" in done.stdout
    assert book.read_bytes() == before
    assert values(tmp_path / "out.xlsx", "Peaks")[0][:2] == ["name", "max"]


def test_a_bad_row_is_status_1_and_the_rest_is_written(tmp_path):
    book = make_book(tmp_path / "a.xlsx", {"Coolers": [COOLER, GOOD, ["bad", "hot", *GOOD[2:]]]})
    done = command("run", book)
    assert done.exit_code == 1
    assert "Coolers!B3" in done.stderr
    good, bad = values(book, "Cooler results")[1:]
    assert good[2] > 0 and bad[1].startswith("error") and bad[2] is None


def test_the_faults_of_all_calculations_come_in_one_go_with_status_2(tmp_path):
    sheets = dn100() | {"Coolers": [COOLER[:-1], GOOD]}
    sheets["Nodes"][2][8] = "steel 2O"
    book = make_book(tmp_path / "a.xlsx", sheets)
    before = book.read_bytes()
    done = command("run", book)
    assert done.exit_code == 2
    assert "Nodes!I3" in done.stderr and "'water passes' is missing" in done.stderr
    assert book.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "absent.xlsx"], "absent.xlsx"),
        (["new", "valve-feild", "a.xlsx"], "Did you mean 'valve-field'?"),
        (["new", "valve-field", "a.csv"], ".xlsx or .xlsm"),
        (["new", "valve-field", "mine.xlsx"], "--overwrite"),
        (["new", "cryogenic-bonnet", "no/folder/a.xlsx"], "folder"),
        (["import", "absent", "a.xlsx"], "cannot be read"),
        (["import", "mine.xlsx", "a.xlsx"], "mine.xlsx"),
        (["run", "mine.xlsx"], "If it is meant as Nodes"),
        (["report", "mine.xlsx", "-o", "note.pdf"], ".docx"),
    ],
)
def test_a_slip_gets_a_message_and_writes_nothing(tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    before = make_book(tmp_path / "mine.xlsx", {"Node": [[1]]}).read_bytes()
    done = command(*arguments)
    assert (done.exit_code, words in done.stderr) == (2, True), done.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_one_calculation_may_feed_another_on_the_first_run(tmp_path):
    sheets = dn100() | {
        "Coolers": [COOLER, ["fed", "=Peaks!B2", *GOOD[2:]], ["typed", 190, *GOOD[2:]]]
    }
    duties = xlcalc.run(make_book(tmp_path / "a.xlsx", sheets))["Cooler results"]["duty [kW]"]
    assert duties[0] == pytest.approx(duties[1])


def test_an_input_that_follows_its_own_result_is_refused(tmp_path):
    row = ["loop", "=IFERROR('Cooler results'!D2+100,155)", *GOOD[2:]]
    with pytest.raises(xlcalc.InputError, match=r"Coolers!B2: .*never settles"):
        xlcalc.run(make_book(tmp_path / "a.xlsx", {"Coolers": [COOLER, row]}))


def test_results_that_are_no_longer_calculated_do_not_pass_for_fresh(tmp_path):
    sheets = {"Coolers": [COOLER, GOOD], "Mine": [["='Cooler results'!C2"]]}
    path = make_book(tmp_path / "a.xlsx", sheets)
    xlcalc.run(path)
    assert values(path, "Mine")[0][0] > 0
    book = openpyxl.load_workbook(path)
    book["Coolers"].title = "Put aside"
    book.save(path)
    xlcalc.run(path)
    assert values(path, "Mine") == [["#N/A"]]


def test_a_failure_of_our_own_never_passes_for_a_partial_result(monkeypatch):
    monkeypatch.setattr("xlcalc.api.run", lambda *_, **__: 1 / 0)
    done = command("run", "a.xlsx")
    assert done.exit_code == 2
    assert "xlcalc itself failed" in done.stderr and "Traceback" not in done.stderr


def test_progress_rises_to_the_end(tmp_path):
    shares = []
    xlcalc.run(
        make_book(tmp_path / "a.xlsx", dn100()), progress=lambda _, share: shares.append(share)
    )
    assert shares == sorted(shares) and shares[-1] == pytest.approx(1)


LOADED = """
import json, sys
from xlcalc.cli import main
try:
    main(sys.argv[1:])
except SystemExit as end:
    print(json.dumps([end.code, list(sys.modules)]))
"""


@pytest.mark.parametrize("arguments", [["--help"], ["run", "lmtd.xlsx"]])
def test_start_up_loads_nothing_heavy(tmp_path, arguments):
    make_book(tmp_path / "lmtd.xlsx", {"Sheet": [["=LMTD(100,60,20,50)"]]})
    done = subprocess.run(
        [sys.executable, "-c", LOADED, *arguments], cwd=tmp_path, capture_output=True, check=True
    )
    status, modules = json.loads(done.stdout.splitlines()[-1])
    assert status == 0
    assert not {"CoolProp", "matplotlib", "xlwings"} & set(modules)
