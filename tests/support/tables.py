"""A small sheet of variants for the reader's tests."""

from xlcalc.tables import units
from xlcalc.tables.cells import Sheet
from xlcalc.tables.inputs import Inputs
from xlcalc.tables.schema import MODE, VARIANT, Column, Kind, Schema

PIPES = Schema(
    "Pipes",
    "",
    (
        VARIANT,
        Column(
            "water in", units.TEMPERATURE, "", usual=(273.15, 473.15), aliases=("вода на входе",)
        ),
        Column("pitch", units.LENGTH, "", above=0, usual=(0.005, 0.2), aliases=("шаг", "крок")),
        Column("passes", Kind.COUNT, "", at_least=1, aliases=("ходы",)),
        Column("humidity", units.HUMIDITY, "", default=1.0, at_most=1),
        Column("time", units.TIME, "", optional=True),
        MODE,
    ),
    aliases=("Трубы",),
    variants=True,
)
HEADER = ["variant", "water in", "pitch [mm]", "passes"]
ROWS = [["a", 20, 34, 2], ["b", 45.5, 28, 4], ["c", 70, 28, 5]]


def read(rows, schema=PIPES, name=None, **facts):
    """The table and the checks. ``facts`` are the sheet's merged cells and the like."""
    sheet = Sheet.from_block(name or schema.name, rows)
    for fact, value in facts.items():
        setattr(sheet, fact, value)
    inputs = Inputs([sheet])
    return inputs.table(schema), inputs.checks


def errors(checks):
    return {check.cell: str(check.message) for check in checks if check.level == "error"}
