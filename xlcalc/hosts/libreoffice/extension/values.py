"""Calc's values to JSON and back. There an error is {"error": "#NUM!"} and a blank is null."""

from __future__ import annotations

import math
import struct
from typing import Any

_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_CODES = {number: code for code, number in _NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48


def error_code(number: int) -> str:
    """What a cell shows for Calc's number of an error."""
    return _CODES.get(number, f"Err:{number}")


def error(code: str) -> float:
    """Calc keeps an error as a NaN with the error's number in its low bits."""
    number = int(code[4:]) if code.startswith("Err:") else _NUMBERS.get(code, _NUMBERS["#VALUE!"])
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | number))[0]


def from_calc(value: Any) -> Any:
    """An argument. In a range, Calc gives a blank cell as empty text."""
    if isinstance(value, tuple):
        return [from_calc(part) for part in value]
    if isinstance(value, float) and not math.isfinite(value):
        number = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
        return {"error": error_code(number) if number else "#NUM!"}
    return None if value == "" else value


def to_calc(value: Any) -> Any:
    """A function's answer."""
    if isinstance(value, list):
        return tuple(to_calc(part) for part in value)
    if isinstance(value, dict):
        return error(value["error"])
    if value is None:
        return ""
    return value if isinstance(value, str) else float(value)
