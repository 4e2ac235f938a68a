"""Text for VBA's code page and for command lines: ~ and four hex digits for a UTF-16 unit."""

import re

_LINE = 200  # VBA takes 1,023 characters in a line and 24 continuations


def escaped(text: str) -> str:
    """Printable ASCII that XlcalcUnescaped turns back into the text."""

    def units(match: re.Match[str]) -> str:
        return "~" + match[0].encode("utf-16-be", "surrogatepass").hex("~", 2).upper()

    return re.sub(r"[^ -}]", units, text)


def unescaped(text: str) -> str:
    """The text that XlcalcEscaped was given."""
    units = re.sub(r"~([0-9A-F]{4})", lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def literal(text: str) -> str:
    """A VBA expression for any text of up to 1,000 characters."""
    plain = escaped(text)
    pieces = [plain[start : start + _LINE] for start in range(0, len(plain) or 1, _LINE)]
    joined = " & _\n        ".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return joined if plain == text else f"XlcalcUnescaped({joined})"
