"""Input sheets for the temperature field, and a way to run them without a file."""

import csv
import math
from pathlib import Path

import pandas as pd

from xlcalc.calculations.field import FIELD
from xlcalc.tables.cells import Sheet
from xlcalc.tables.checks import InputError
from xlcalc.tables.inputs import Inputs

DATA = Path(__file__).parents[1] / "data" / "valve-dn100"
BLOCK = ["part", "material", "r min", "r max", "z min", "z max"]
SURFACE = ["medium", "r min", "r max", "z min", "z max"]
NODE = ["node", "inner", "outer", "above", "below", "r", "half width", "half height", "material"]


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def dn100():
    """The example of RD 26-07-25-97, as rows by sheet."""
    names = ("Nodes", "Media", "Materials", "Steps", "Groups", "Differences")
    texts = {name: (DATA / f"{name}.csv").read_text(encoding="utf-8") for name in names}
    return {
        name: [[_cell(text) for text in row] for row in csv.reader(content.splitlines())]
        for name, content in texts.items()
    }


def settings(**values):
    return [["setting", "value"], *([k.replace("_", " "), v] for k, v in values.items())]


def inputs_of(sheets):
    return Inputs(Sheet.from_block(name, rows) for name, rows in sheets.items())


class Run:
    def __init__(self, sheets):
        self.inputs = inputs_of(sheets)
        self.outcome = FIELD.prepare(self.inputs)(lambda share: None)
        self.tables = {table.name: table.frame for table in self.outcome.tables}
        self.history = self.tables["History"].set_index("time [s]")
        self.field = self.tables["Field"].set_index("node")
        self.peaks = self.tables["Peaks"].set_index("name")

    def said(self, level):
        return [str(check) for check in self.inputs.checks if check.level == level]


def refusal(sheets):
    """The errors by place, such as "Nodes!B2"."""
    try:
        Run(sheets)
    except InputError as fault:
        found = {}
        for check in fault.checks:
            if check.level == "error":
                place = f"{check.sheet}!{check.cell}"
                found[place] = f"{found.get(place, '')} {check.message}".strip()
        return found
    raise AssertionError("The input was accepted.")


def printed_misses(field, history):
    """The largest distances from the standard's print-out: of a node, and of a group's mean."""
    nodes = pd.read_csv(DATA / "printed-field.csv")
    ours = [
        field.at[node, time] for time, node in zip(nodes["time [s]"], nodes["node"], strict=True)
    ]
    means = pd.read_csv(DATA / "printed-means.csv").set_index("time [s]")
    gaps = (history.loc[means.index, means.columns] - means).abs()
    return float((nodes["T [°C]"] - ours).abs().max()), float(gaps.max().max())


def nafems_cylinder():
    return {
        "Blocks": [BLOCK, ["cylinder", "metal", 0.02, 0.10, 0, 0.14]],
        "Surfaces": [
            SURFACE,
            ["cold", 0.10, 0.10, 0, 0.14],
            ["cold", 0.02, 0.10, 0, 0],
            ["cold", 0.02, 0.10, 0.14, 0.14],
            ["heater", 0.02, 0.02, 0.04, 0.10],
        ],
        "Materials": [["material", "conductivity"], ["metal", 52]],
        "Media": [
            ["medium", "T", "alpha", "flux"],
            ["cold", 0, "fixed"],
            ["heater", None, None, 5e5],
        ],
        "Probes": [["probe", "r", "z"], ["point", 0.04, 0.04]],
        "Settings": settings(analysis="steady"),
    }


def _rod(radius, z):
    return {
        "Blocks": [BLOCK, ["rod", "metal", 0, radius, 0, 0.1]],
        "Surfaces": [SURFACE, ["near", 0, radius, 0, 0], ["far", 0, radius, 0.1, 0.1]],
        "Probes": [["probe", "r", "z"], ["point", 0, z]],
    }


def nafems_t3(radius=0.01):
    sine = [["far", k / 4, 100 * math.sin(math.pi * k / 160), "fixed"] for k in range(129)]
    return _rod(radius, 0.08) | {
        "Materials": [
            ["material", "conductivity", "density", "specific heat"],
            ["metal", 35, 7200, 440.5],
        ],
        "Media": [["medium", "time", "T", "alpha"], ["near", 0, 0, "fixed"], *sine],
        "Settings": settings(initial_temperature=0, end_time=32),
    }


def nafems_t2():
    return _rod(0.01, 0.1) | {
        "Materials": [["material", "conductivity"], ["metal", 55.563]],
        "Media": [
            ["medium", "T [K]", "alpha", "orientation", "emissivity"],
            ["near", 1000, "fixed"],
            ["far", 300, "auto", "vacuum", 0.98],
        ],
        "Settings": settings(analysis="steady"),
    }


def pipe(rich=False):
    """A short pipe under a shock; ``rich`` adds a use of every optional sheet."""
    sheets = {
        "Blocks": [list(BLOCK), ["pipe", "steel 20", 0.05, 0.06, 0, 0.02]],
        "Surfaces": [list(SURFACE), ["water", 0.05, 0.05, 0, 0.02]],
        "Media": [["medium", "time", "T", "alpha"], ["water", 0, 20, 2000], ["water", 10, 190]],
        "Settings": settings(cell_size=0.005),
    }
    if not rich:
        return sheets
    sheets["Blocks"].append(["flange", "bronze", 0.05, 0.1, 0.02, 0.03])
    sheets["Surfaces"][1:] = [["air", 0, 1, 0, 1], ["neck", 0.05, 0.05, 0, 0.03]]
    flow = ["fluid", "pressure", "velocity", "diameter"]
    zone, air = ["follows", "zone", "gap"], ["orientation", "size", "emissivity"]
    return sheets | {
        "Media": [
            ["medium", "time", "T", "alpha", *flow, *zone, *air],
            ["water", 0, 20, "auto", "water", "4 MPa", 5, 0.1],
            ["water", 10, 190],
            ["neck", None, None, "auto", *[None] * 4, "water", 5, "7 mm"],
            ["air", None, 20, "auto", *[None] * 7, "vertical", 0.1, 0.8],
        ],
        "Studs": [
            ["part", "material", "count", "diameter", "bolt circle", "z min", "z max"],
            ["studs", "KhN35VT", 6, 0.016, 0.16, 0.02, 0.06],
        ],
        "Contacts": [["part", "other part", "resistance"], ["pipe", "flange", 2e-4]],
        "Groups": [["group", "parts"], ["body", "pipe; flange"]],
        "Probes": [["probe", "r", "z"], ["bore", 0.05, 0.01]],
        "Differences": [["difference", "of", "minus"], ["lag", "body", "studs"]],
        "Initial": [["part", "T"], ["studs", 30]],
        "Settings": settings(cell_size=0.01, end_time=120, initial_temperature=20, tolerance=0.5),
    }
