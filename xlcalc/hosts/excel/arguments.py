"""The values that a call in a cell was made with.

Excel keeps only a function's number, so the warnings behind it are found by calling it again.
"""

import re
from collections.abc import Callable
from typing import Any

from openpyxl.utils.cell import range_boundaries

from xlcalc.functions.evaluate import evaluate
from xlcalc.hosts.excel import formulas
from xlcalc.hosts.excel.native import Native, Rows
from xlcalc.hosts.excel.values import as_rows
from xlcalc.hosts.headless.grid import Grid

_AREA = r"\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}"
_REFERENCE = re.compile(rf"(?:(?P<sheet>'(?:[^'\[]|'')+'|[\w.]+)!)?(?P<area>{_AREA})")
# These mean something else outside their own cell.
_RELATIVE = re.compile(r"@|#This Row|\b(ROW|COLUMN)\(\)", re.IGNORECASE)
_LONGEST_EXPRESSION = 255  # that Excel evaluates
_MOST_QUESTIONS = 5000  # each takes a millisecond or more


class Arguments:
    """Literals and references are looked up here; Excel is asked for any other expression."""

    def __init__(self, book: Any, native: Native, grid: Callable[[str], Grid]) -> None:
        self._book, self._native, self._grid = book, native, grid
        self._answers: dict[tuple[str, str], Rows | None] = {}

    def of(self, call: formulas.Written, sheet: str) -> list[Rows] | None:
        """None if some argument cannot be had."""
        values = [self._value(text, sheet) for text in call.arguments]
        known = [value for value in values if value is not None]
        return known if len(known) == len(values) else None

    def _value(self, text: str, sheet: str) -> Rows | None:
        if literal := formulas.constant(text):
            return literal
        if reference := _REFERENCE.fullmatch(text):
            named = (reference["sheet"] or "").removeprefix("'").removesuffix("'")
            return self._cells(named.replace("''", "'") or sheet, reference["area"])
        inner = formulas.calls(text)
        if inner and (inner[-1].start, inner[-1].end) == (0, len(text)):
            values = self.of(inner[-1], sheet)
            return None if values is None else as_rows(evaluate(inner[-1].name, values).value)
        if len(text) > _LONGEST_EXPRESSION or _RELATIVE.search(text):
            return None
        if (sheet, text) not in self._answers and len(self._answers) < _MOST_QUESTIONS:
            self._answers[sheet, text] = self._native.evaluate(self._book.sheets[sheet], text)
        return self._answers.get((sheet, text))

    def _cells(self, sheet: str, area: str) -> Rows:
        grid = self._grid(sheet)
        left, top, right, bottom = range_boundaries(area)
        rows = range(top or 1, (bottom or max(grid.rows, default=1)) + 1)
        return [[grid.get(row, column) for column in range(left, right + 1)] for row in rows]
