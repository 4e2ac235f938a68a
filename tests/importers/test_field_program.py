import random

import pandas as pd
import pytest
from click.testing import CliRunner

from support.field import Run, dn100, printed_misses
from support.legacy import NAMES, counts, dn100_files, imported, write
from xlcalc import InputError
from xlcalc.cli import main


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return imported(write(tmp_path_factory.mktemp("clean"), dn100_files()))


def test_the_imported_set_gives_the_printed_figures(tmp_path):
    book = tmp_path / "valve.xlsx"
    done = CliRunner().invoke(
        main, ["import", str(write(tmp_path / "old", dn100_files())), str(book)]
    )
    assert done.exit_code == 0, done.output
    sheets = pd.read_excel(book, sheet_name=None)
    groups = dn100()["Groups"][1:]
    assert sheets["Groups"]["nodes"].tolist() == [
        groups[0][1],
        "25, 27-28, 49, 59",
        groups[2][1],
        groups[3][1],
    ]
    names = {f"group {n} [°C]": f"{name} [°C]" for n, (name, _) in enumerate(groups, 1)}
    history = sheets["History"].rename(columns=names).set_index("time [s]")
    assert max(printed_misses(sheets["Field"].set_index("node"), history)) < 0.5
    peaks = sheets["Peaks"].set_index("name").loc[["t1 - t3", "t4 - t2"]]
    assert peaks["max"].tolist() == pytest.approx([92.1, 37.7], abs=0.2)
    assert peaks["time of max [s]"].tolist() == [360, 120]


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "utf-8", "utf-8-sig"])
@pytest.mark.parametrize(("end", "tail"), [("\r\n", "\x1a"), ("\n", ""), ("\r\n", "\x1a\0junk")])
def test_encodings_and_line_ends(tmp_path, clean, encoding, end, tail):
    sheets = imported(write(tmp_path, dn100_files(), encoding, end, tail))
    assert sheets == clean
    assert [row[0] for row in sheets["Materials"][1::4]] == NAMES


@pytest.mark.parametrize(("data", "listing"), [("BIBLAL", "."), ("Biblal", "BIBL1"), (".", ".")])
def test_dos_paths_in_any_case(tmp_path, clean, data, listing):
    files = dn100_files()
    write(tmp_path / listing, {"osn1.dat": files.pop("osn1.dat")}, name=str.upper)
    write(tmp_path / data, files, name=str.upper)
    assert imported(tmp_path) == imported(tmp_path / listing / "OSN1.DAT") == clean


def changed(name, old, new):
    files = dn100_files()
    text = "\n".join(files[name])
    assert old in text
    return files | {name: text.replace(old, new, 1).split("\n")}


def test_a_listed_start(tmp_path):
    sheets = imported(write(tmp_path, changed("tn16.dat", "KN =>0", "KN =>1")))
    assert sheets["Initial"][1:] == [[node, 50] for node in range(1, 86)]
    assert Run(sheets).history.loc[0, "group 2 [°C]"] == pytest.approx(50)


def test_a_submodel(tmp_path):
    files = dn100_files()
    geometry = files["ge26.dat"]
    geometry[:7] = counts(NG1=85, ND=86, NG2=86, N=87, NH=301, L=302, KNN=4)
    geometry[93:93] = ["86 0 0 9 0 0.2 0.01 0.01 03", "87 0 0 0 86 0.2 0.01 0.01 03"]
    geometry[-1] = "1 49 59"
    run, alone = Run(imported(write(tmp_path, files))), Run(dn100())
    assert run.field.loc[86, 360] == pytest.approx(alone.field.loc[[49, 59], 360].mean())
    assert run.field.loc[49, 360] == pytest.approx(alone.field.loc[49, 360])
    # Insulated all round, the sub-model lags behind its boundary and then catches up.
    assert run.field.loc[87, 360] < run.field.loc[86, 360] - 1
    assert run.field.loc[87, 72000] == pytest.approx(20, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("tx26.dat", ">05<", ">06<", 2, "6 materials, but there are 5"),
        ("tx26.dat", "43.970", "", 7, "4 conductivities"),
        ("tx26.dat", "43.970", "43.970 44.000", 7, "more than 4"),
        ("tx26.dat", "64.700", "64.700 44.000", 9, "more than 4"),
        ("ge26.dat", "KNN->004", "KNN->003", 7, "3 groups, but there are 4"),
        (
            "ge26.dat",
            "\n85  84",
            "\n86 0 0 0 0 1. 1. 1. 1\n85  84",
            1,
            "85 nodes, but there are 86",
        ),
        ("ge26.dat", "NG1->085", "NG1->084", 1, "must all be equal"),
        ("ge26.dat", "2  1  3  7", "2  1  3  777", 10, "777 is neither"),
        ("ge26.dat", "2  1  3  7", "3  1  3  7", 10, "numbered 3"),
        ("ge26.dat", "0.060500", "0.06O500", 9, "not a number"),
        ("ge26.dat", "01 22 26 05", "01 23 26 05", 95, "never reaches"),
        ("wr26.dat", "=> 22<", "=> 21<", 1, "21 rows of steps, but there are 22"),
        ("wr26.dat", "5 3", "4 3", 27, "MKT calls for 4 rows, but there are 5"),
        ("osn1.dat", "ge26", "ge27", 2, "not found"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, name, old, new, line, words):
    with pytest.raises(InputError, match=f"{name}, line {line}: .*{words}"):
        imported(write(tmp_path, changed(name, old, new)))


def test_a_model_with_faults_is_written_for_mending(tmp_path):
    folder = write(tmp_path / "old", changed("ge26.dat", "2  1  3  7", "2  0  3  7"))
    done = CliRunner().invoke(main, ["import", str(folder), str(tmp_path / "valve.xlsx")])
    assert done.exit_code == 1
    assert "Nodes!" in done.output
    assert len(pd.read_excel(tmp_path / "valve.xlsx", sheet_name="Nodes")) == 85


def test_damage_gives_the_same_data_or_our_error_when_a_line_is_lost(tmp_path, clean):
    for name, lines in dn100_files().items():
        for lost in random.Random(1).sample(range(len(lines)), min(len(lines), 25)):
            files = dn100_files()
            del files[name][lost]
            try:
                assert imported(write(tmp_path, files)) == clean, (name, lines[lost])
            except InputError as refusal:
                assert ".dat" in str(refusal)


def test_random_damage_raises_nothing_but_our_error(tmp_path):
    rng, original, refused = random.Random(2), dn100_files(), 0
    pieces = ["", " ", "-1", "0", "999999999999", "1e99", ".", "<", "=>", "\n", "ж", "9" * 400]
    for _ in range(300):
        name = rng.choice(list(original))
        text = "\n".join(original[name])
        at = rng.randrange(min(len(text), rng.choice([200, 10**6])))
        text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 3, 10**6]) :]
        try:
            imported(write(tmp_path, original | {name: text.split("\n")}))
        except InputError:
            refused += 1
    assert refused > 50
