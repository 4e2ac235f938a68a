"""The calls in a formula's text, as Calc's API writes it: English names, ; between arguments."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any, NamedTuple

SERVICE = "org.xlcalc.Functions"

_TEXT = r'"(?:[^"]|"")*"'
_QUOTED = r"'(?:[^']|'')*'"
_COLUMN = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"  # of a table, where ' escapes
_TOKEN = re.compile(
    rf"(?:(?P<book>\[\d+\]|{_QUOTED}|[\w.]+)!)?(?P<name>[\w.]+)\("
    rf'|{_TEXT}|{_QUOTED}|{_COLUMN}|\{{(?:{_TEXT}|[^"}}])*\}}|[\w.]+|[();]'
)
_PREFIX = re.compile(r"ORG\.XLCALC\.FUNCTIONS\.|_XLUDF\.|_XLDUDF_|_XLL\.|")
CELL = re.compile(rf"(?:\$?(?P<sheet>{_QUOTED}|\w+)\.)?(?P<cell>\$?[A-Z]{{1,3}}\$?[0-9]+)")
_RANGE = re.compile(rf"(?:{_QUOTED}|[\w.$#])+:(?:{_QUOTED}|[\w.$])+")
NAME = re.compile(r"[^\W\d][\w.]*")
_ELSEWHERE = re.compile(rf"\w*{_COLUMN}|{_QUOTED}#.*|\$?(?:{_QUOTED}|\w+)\.[^\W\d][\w.]*")
# These hand on a cell itself, not its value.
_LOOKUPS = {
    *("CHOOSE", "IF", "IFERROR", "IFNA", "IFS", "LET", "SWITCH"),
    *("HLOOKUP", "INDEX", "INDIRECT", "LOOKUP", "OFFSET", "VLOOKUP", "XLOOKUP"),
}


class Call(NamedTuple):
    """``start`` to ``opening`` is the name as written; ``arguments`` are spans of the text."""

    book: str  # the [1] of [1]!LMTD(
    prefix: str
    name: str  # in capitals
    start: int
    opening: int
    arguments: tuple[tuple[int, int], ...]

    @property
    def bound(self) -> bool:
        """Whether Calc knows it as the extension's function."""
        return self.prefix == SERVICE.upper() + "."


@lru_cache(maxsize=50_000)
def calls(formula: str) -> tuple[Call, ...]:
    """Every call, an inner one before the one that holds it."""
    found = []
    stack: list[tuple[Any, list[int]]] = []
    for token in _TOKEN.finditer(formula):
        if token["name"] or token[0] == "(":
            stack.append((token, [token.end() - 1]))
        elif stack and token[0] in (";", ")"):
            head, marks = stack[-1]
            marks.append(token.start())
            if token[0] == ")" and stack.pop()[0]["name"]:
                _, name = _PREFIX.split(head["name"].upper(), maxsplit=1)
                prefix = head["name"].upper()[: -len(name)]
                spans = tuple((marks[i] + 1, marks[i + 1]) for i in range(len(marks) - 1))
                found.append(Call(head["book"] or "", prefix, name, head.start(), marks[0], spans))
    return tuple(found)


def bind(formula: str, chosen: list[Call]) -> str:
    """The formula with the long name for each chosen call."""
    for call in sorted(chosen, key=lambda call: -call.start):
        formula = f"{formula[: call.start]}{SERVICE}.{call.name}{formula[call.opening :]}"
    return formula


def place_of(address: str) -> tuple[int, int]:
    """The row and column of an address such as $B3, counted from 1."""
    letters = address.replace("$", "").rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters)))
    return int(address.replace("$", "")[len(letters) :]), column


def bare(argument: str) -> str:
    """An argument without what changes nothing: spaces, brackets around it, a leading plus."""
    argument = argument.strip().lstrip("+ ")
    if argument.startswith("(") and _whole_call("F" + argument):
        return bare(argument[1:-1])
    return argument


def guarded(argument: str, many: bool) -> str:
    """The argument as empty text when its cell is blank. ``many``: it may be a list or a table."""
    test = f"COUNTA({argument})=0" if many else f"ISBLANK({argument})"
    return f'IF({test};"";{argument})'


def may_be_a_cell(argument: str) -> bool:
    """Whether a bare argument, neither an address nor a name, can stand for a single cell."""
    call = _whole_call(argument)
    if call is None:
        return not _RANGE.fullmatch(argument) and bool(_ELSEWHERE.fullmatch(argument))
    last = argument[slice(*call.arguments[-1])]
    return call.name in _LOOKUPS and argument not in (guarded(last, True), guarded(last, False))


def _whole_call(text: str) -> Call | None:
    ends = 0, len(text) - 1
    return next((c for c in calls(text) if (c.start, c.arguments[-1][1]) == ends), None)
