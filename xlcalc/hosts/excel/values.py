"""Cells as COM delivers them, and as Excel must be given them."""

import datetime as dt
import math
from decimal import Decimal
from typing import Any

from xlcalc.tables.cells import Cell, CellError

# The numbers that VBA's CVErr takes.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
COM_ERROR_BASE = 0x800A0000 - 2**32  # COM delivers an error as this plus its number
_ERROR_CODES = {COM_ERROR_BASE + number: code for code, number in ERROR_NUMBERS.items()}


def as_rows(value: Any) -> list[list[Any]]:
    """One cell comes bare, and one row may come flat."""
    if not isinstance(value, list | tuple):
        return [[value]]
    if value and isinstance(value[0], list | tuple):
        return [list(row) for row in value]
    return [list(value) or [None]]


def from_com(value: Any) -> list[list[Cell]]:
    return [[_cell(item) for item in row] for row in as_rows(value)]


def _cell(value: Any) -> Cell:
    """A cell's number is always a float, so an integer in this range can only be an error."""
    if type(value) is int and COM_ERROR_BASE <= value < COM_ERROR_BASE + 2**16:
        return CellError(_ERROR_CODES.get(value, "#VALUE!"))
    if type(value) is int or isinstance(value, Decimal):
        return float(value)
    if isinstance(value, dt.datetime):
        return dt.datetime.combine(value.date(), value.time())
    return value


def to_write(cell: Cell) -> Any:
    """Excel reads what it is given as if typed. An apostrophe keeps =1, 1-10 and 007 as text."""
    if isinstance(cell, str):
        return f"'{cell}" if cell else ""
    if isinstance(cell, CellError):
        return "=NA()" if cell.code == "#N/A" else f"={cell.code}"
    if isinstance(cell, bool):
        return cell
    if isinstance(cell, int | float):
        return float(cell) if math.isfinite(cell) else "=#NUM!"
    return "" if cell is None else f"'{cell}"
