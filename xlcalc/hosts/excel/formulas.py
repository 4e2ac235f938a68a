"""Finding the calls of xlcalc's functions in the text of a formula."""

import re
from dataclasses import dataclass

from xlcalc.functions.registry import functions
from xlcalc.hosts.excel.values import ERROR_NUMBERS
from xlcalc.tables.cells import Cell, CellError

_TEXT = r'"(?:[^"]|"")*"'
_QUOTED = r"'(?:[^']|'')*'"
_TOKEN = re.compile(
    rf"{_TEXT}|(?:(?P<file>{_QUOTED}|\[\d+\]|[\w.]+)!)?(?P<name>[\w.]+)\(|{_QUOTED}"
    r"|\[(?:'.|[^\[\]']|\[(?:'.|[^\]'])*\])*\]|[\w.]+|[(){},]"
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(E[-+]?\d+)?", re.IGNORECASE)
_ITEM = re.compile(rf"\s*({_TEXT}|[^,;]+)\s*([,;]|$)")
# What Excel puts before a function that it does not know, and what LibreOffice saves.
_PREFIX = re.compile(r"^(_XLUDF\.|_XLDUDF_(XLCALC_)?|_XLL\.|ORG\.XLCALC\.FUNCTIONS\.)+")


@dataclass
class Written:
    """A call as it stands in a formula. ``start`` to ``opening`` is its name with any prefix."""

    name: str
    file: str  # the add-in that the formula names, if any
    start: int
    opening: int
    end: int
    arguments: list[str]


def own_name(written: str) -> str | None:
    """The registry's name for a function, however Excel or LibreOffice has spelt it."""
    name = _PREFIX.sub("", written.upper())
    return name if name in functions() else None


def calls(formula: str) -> list[Written]:
    """Inner calls come before the call that holds them."""
    found = []
    opened: list[tuple[re.Match[str], list[int]]] = []
    for token in _TOKEN.finditer(formula):
        if token["name"] or token[0] in ("(", "{"):
            opened.append((token, [token.end()]))
        elif token[0] == "," and opened:
            opened[-1][1].append(token.end())
        elif token[0] in (")", "}") and opened:
            head, starts = opened.pop()
            if name := own_name(head["name"] or ""):
                ends = [*starts[1:], token.end()]
                texts = [formula[a : b - 1].strip() for a, b in zip(starts, ends, strict=True)]
                file = (head["file"] or "").strip("'").replace("''", "'")
                found.append(Written(name, file, head.start(), head.end() - 1, token.end(), texts))
    return found


def is_own_file(path: str, addin: str = "") -> bool:
    """Another add-in may have an LMTD of its own, with other arguments."""
    name, own = (re.split(r"[\\/:]", each)[-1].lower() for each in (path, addin))
    return bool(name) and (name == own or bool(re.fullmatch(r".*xlcalc.*\.xlam?", name)))


def constant(text: str) -> list[list[Cell]] | None:
    """The value of a literal or an array constant; None for any other expression."""
    if not text:
        return [[None]]
    array = text.startswith("{") and text.endswith("}")
    rows: list[list[Cell]] = [[]]
    for item, separator in _ITEM.findall(text[1:-1]) if array else [(text, "")]:
        word = item.strip()
        if re.fullmatch(_TEXT, word):
            rows[-1].append(word[1:-1].replace('""', '"'))
        elif _NUMBER.fullmatch(word):
            rows[-1].append(float(word))
        elif word.upper() in ("TRUE", "FALSE"):
            rows[-1].append(word.upper() == "TRUE")
        elif word in ERROR_NUMBERS:
            rows[-1].append(CellError(word))
        else:
            return None
        if separator == ";":
            rows.append([])
    return rows
