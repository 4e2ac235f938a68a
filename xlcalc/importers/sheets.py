"""Input sheets for imported data."""

from collections.abc import Sequence

from xlcalc.calculations import calculations
from xlcalc.tables.cells import Cell
from xlcalc.tables.schema import Schema
from xlcalc.templates.base import InputPage, input_page


def schemas() -> list[Schema]:
    return list(dict.fromkeys(s for calculation in calculations() for s in calculation.schemas))


def page(name: str, headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> InputPage:
    return input_page(next(s for s in schemas() if s.name == name), headers, rows)
