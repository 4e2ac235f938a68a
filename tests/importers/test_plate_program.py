import pandas as pd
import pytest
from click.testing import CliRunner

from support.legacy import imported
from xlcalc import InputError
from xlcalc.cli import main

# The guide's control example, in the order of its data file.
CONTROL = [1, 5, 10, 70, 5e5, 8, 120, 65, 4e5, 2114000, 0.2, 41, 0.518, 0.00178, 0.0088, 0.001]
CONTROL += [20, 0.97, 0.065, 0.46, 19.6, 19.6, 10, 10, 4, 4, 425, 425]


def write(folder, numbers):
    path = folder / "PLAST.DAT"
    path.write_bytes("".join(f"{n: .10E}\r\n" for n in numbers).encode() + b"\x1a")
    return path


def rated(folder, numbers):
    book = folder / "plates.xlsx"
    done = CliRunner().invoke(main, ["import", str(write(folder, numbers)), str(book)])
    assert done.exit_code == 0, done.output
    return pd.read_excel(book, sheet_name="Plate results").iloc[0]


def test_the_control_example(tmp_path):
    row = rated(tmp_path, CONTROL)
    figures = row[["duty [kW]", "cold out [°C]", "hot out [°C]", "cold dp [kPa]", "hot dp [kPa]"]]
    assert figures.tolist() == pytest.approx([1090.09, 61.906, 86.537, 23.81, 44.52], rel=5e-4)


def test_each_side_keeps_its_own_friction_coefficient(tmp_path):
    row = rated(tmp_path, [*CONTROL[:20], 39.2, *CONTROL[21:]])
    assert [row["cold dp [kPa]"], row["hot dp [kPa]"]] == pytest.approx([47.62, 44.52], rel=5e-4)


def test_each_side_keeps_its_own_channels(tmp_path):
    sheets = imported(write(tmp_path, [2, *CONTROL[1:22], 8, 24, 3, 1, 425, 425]))
    row = dict(zip(*sheets["Plates"], strict=True))
    assert (row["kind"], row["cold channels"], row["hot channels"]) == ("steam", "8+8+8", "24")
    assert row["latent heat [J/kg]"] == 2114000


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        (CONTROL[:-1], "line 27: The file has 27 numbers"),
        ([*CONTROL, 1], "line 29: The file has 29 numbers"),
        ([4, *CONTROL[1:]], "line 1: The kind"),
        ([*CONTROL[:24], 2.5, *CONTROL[25:]], "line 25: .* whole number"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, numbers, words):
    with pytest.raises(InputError, match=f"PLAST.DAT, {words}"):
        imported(write(tmp_path, numbers))
