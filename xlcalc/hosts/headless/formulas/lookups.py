"""Excel's search of a sorted list, which steps over blanks, errors and values of another kind."""

from collections.abc import Callable

from xlcalc.hosts.headless.formulas.standins import is_number, rank
from xlcalc.hosts.headless.formulas.values import Rows, Value, error, rows_of


def _place(key: Value, values: list[Value], descending: bool = False) -> int | None:
    if key is None or type(key) is dict:
        return None
    kind, wanted = rank(key)
    usable = [v is not None and type(v) is not dict and rank(v)[0] == kind for v in values]
    low, high, found = 0, len(values) - 1, None
    while low <= high:
        middle = (low + high) // 2
        at = next((i for i in range(middle, high + 1) if usable[i]), None)
        value = None if at is None else rank(values[at])[1]
        if at is not None and (value >= wanted if descending else value <= wanted):
            found, low = at, at + 1
        else:
            high = middle - 1
    return found


def _missing(key: Value) -> Value:
    return key if type(key) is dict else error("#N/A")


def _turned(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _flat(array: Value) -> list[Value]:
    return [value for row in rows_of(array) for value in row]


def _match(key: Value, array: Value, order: Value = 1) -> Value:
    rows = rows_of(array)
    if not order or (len(rows) > 1 and len(rows[0]) > 1):
        return _missing(key)
    at = _place(key, _flat(array), is_number(order) and order < 0)
    return _missing(key) if at is None else at + 1.0


def _vertical(key: Value, table: Value, column: Value, nearest: Value = True) -> Value:
    rows = rows_of(table)
    at = _place(key, [row[0] for row in rows]) if nearest else None
    if at is None or not is_number(column):
        return _missing(key)
    return rows[at][int(column) - 1] if 1 <= column < len(rows[0]) + 1 else error("#REF!")


def _horizontal(key: Value, table: Value, row: Value, nearest: Value = True) -> Value:
    return _vertical(key, _turned(rows_of(table)), row, nearest)


def lookup(key: Value, array: Value, results: Value = None) -> Value:
    rows = rows_of(array)
    rows = _turned(rows) if len(rows[0]) > len(rows) else rows
    at = _place(key, [row[0] for row in rows])
    answers = [row[-1] for row in rows] if results is None else _flat(results)
    return answers[at] if at is not None and at < len(answers) else _missing(key)


SEARCHES: dict[str, Callable] = {"MATCH": _match, "VLOOKUP": _vertical, "HLOOKUP": _horizontal}
