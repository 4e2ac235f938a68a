"""The data file of the exchanger guide's plate program: one number a line, in SI and °C."""

import re
from pathlib import Path

from xlcalc.importers.sheets import page
from xlcalc.importers.text import Line, fault
from xlcalc.tables.cells import Cell
from xlcalc.templates.base import InputPage, Template

# The program's own names, in the order that it writes them.
_ORDER = "KL GW T1 T2 H1 GT U1 U2 P1 RP FP ZP LP F DE DL LM E C CL AW AT MW MT NW NT BW BT"
_KINDS = {1: "water", 2: "steam", 3: "flooded"}
_MOST_PASSES = 100
_PLATE = "own plate"


def is_plate_file(lines: list[Line]) -> bool:
    return bool(lines) and bool(re.fullmatch(r"[-+0-9.,Ee]+", lines[0].tokens[0]))


def plate_template(path: Path, lines: list[Line]) -> Template:
    names = _ORDER.split()
    # The program read the first number of a line, so a remark may follow it.
    numbers = [line.real(line.tokens[0]) for line in lines]
    for line in lines:
        if line.tokens[1:] and re.match(r"[-+]?[0-9]", line.tokens[1]):
            raise line.fault(
                "The line has several numbers. The plate program's file has one a line."
            )
    if len(lines) != len(names):
        raise fault(
            path,
            lines[min(len(lines) - 1, len(names))].number,
            f"The file has {len(lines)} numbers. The plate program's has {len(names)}: {_ORDER}.",
        )
    at, value = dict(zip(names, lines, strict=True)), dict(zip(names, numbers, strict=True))
    count = {n: at[n].whole(at[n].tokens[0]) for n in ("KL", "ZP", "MW", "MT", "NW", "NT")}
    if count["KL"] not in _KINDS:
        raise at["KL"].fault("The kind must be 1 (water), 2 (steam) or 3 (flooded).")
    for name in ("NW", "NT"):
        if not 1 <= count[name] <= _MOST_PASSES:
            raise at[name].fault(f"The number of passes must be from 1 to {_MOST_PASSES}.")
    variant: dict[str, Cell] = {
        "variant": path.stem,
        "kind": _KINDS[count["KL"]],
        "plate": _PLATE,
        "hot channels": "+".join([str(count["MT"])] * count["NT"]),
        "cold channels": "+".join([str(count["MW"])] * count["NW"]),
        "hot in [°C]": value["U1"],
        "hot pressure [Pa]": value["P1"] or None,
        "hot flow [kg/s]": value["GT"],
        "cold in [°C]": value["T1"],
        "cold pressure [Pa]": value["H1"] or None,
        "cold flow [kg/s]": value["GW"],
        "plates": count["ZP"],
        "latent heat [J/kg]": value["RP"] if count["KL"] > 1 else None,
        "wall conductivity [W/(m·K)]": value["LM"],
        "heat retention": value["E"],
        "mode": "published",
    }
    # A coefficient that the task did not need was typed as 0.
    plate: dict[str, Cell] = {
        "plate": _PLATE,
        "area [m²]": value["FP"],
        "equivalent diameter [m]": value["DE"],
        "length [m]": value["LP"],
        "section [m²]": value["F"],
        "thickness [m]": value["DL"],
        "C": value["C"],
        "C laminar": value["CL"] or None,
        "A": value["AT"] or None,
        "B": value["BT"] or None,
        "cold A": value["AW"] or None,
        "cold B": value["BW"] or None,
    }
    return Template(
        "import",
        "Plate exchanger, imported from the guide's program",
        [
            f"The data come from {path.name}. The file's two guessed outlet temperatures are "
            "dropped: the solve needs no guess.",
            "The mode is published, which repeats the program's formulas, mistakes included. "
            "Set it to corrected for a new design.",
        ],
        lambda: [_one_row("Plates", variant), _one_row("Plate types", plate)],
    )


def _one_row(name: str, row: dict[str, Cell]) -> InputPage:
    return page(name, list(row), [list(row.values())])
