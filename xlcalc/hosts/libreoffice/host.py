"""A document that is open in LibreOffice, as the pipeline sees it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlcalc.hosts.libreoffice.extension.channel import Channel
from xlcalc.hosts.libreoffice.wire import decode, decode_sheet, encode_page
from xlcalc.hosts.pages import Page
from xlcalc.tables.cells import CellError, Sheet, address
from xlcalc.tables.checks import Check


class LibreOfficeHost:
    """``server`` answers the cell functions that LibreOffice calls in the meantime."""

    def __init__(self, channel: Channel, server: object) -> None:
        self._channel, self._server = channel, server
        self._reasons: dict[tuple[str, int, int], str] = {}
        self._shown = "", -1

    def _ask(self, request: str, *arguments: Any) -> Any:
        return self._channel.ask(self._server, request, *arguments)

    def sheet_names(self) -> list[str]:
        return self._ask("sheet_names")

    def result_sheets(self) -> set[str]:
        return set(self._ask("result_sheets"))

    def format_version(self) -> int | None:
        try:
            return int(float(self._ask("format_version")))
        except (TypeError, ValueError, OverflowError):
            return None

    def has_formulas(self) -> bool:
        return self._ask("has_formulas")

    def recalculate(self) -> list[Check]:
        found = self._ask("recalculate")
        checks = [Check("warning", "", "", text) for text in found["warnings"]]
        self._reasons = {}
        for sheet, top, left, answer, warnings in found["notes"]:
            checks += [Check("warning", sheet, address(top, left), text) for text in warnings]
            rows = decode(answer if isinstance(answer, list) else [[answer]])
            for row, cells in enumerate(rows, top):
                for column, cell in enumerate(cells, left):
                    if isinstance(cell, CellError):
                        self._reasons.setdefault((sheet, row, column), cell.reason)
        for sheet, row, column, code in found["errors"]:
            reason = self._reasons.get((sheet, row, column))
            if reason is None:
                reason = _cause(code, sheet in found["protected"])
            elif not reason:
                continue  # a figure that a result table leaves out
            checks.append(Check("error", sheet, address(row, column), f"{code} {reason}"))
        return checks

    def read(self, name: str) -> Sheet:
        sheet = decode_sheet(name, self._ask("read", name))
        for (title, row, column), reason in self._reasons.items():
            cell = sheet.rows.get(row, {}).get(column)
            if title == name and isinstance(cell, CellError):
                sheet.rows[row][column] = replace(cell, reason=reason)
        return sheet

    def write(self, pages: Sequence[Page]) -> None:
        self._ask("write", [encode_page(page) for page in pages])

    def progress(self, title: str, share: float) -> None:
        if (title, round(100 * share)) != self._shown:
            self._shown = title, round(100 * share)
            self._ask("progress", title, share)


def _cause(code: str, protected: bool) -> str:
    if code in ("Err:522", "Err:523"):
        return "The formula depends on itself. Break the circle."
    if code == "Err:504":
        return "A range given to a function holds an error, or there are too many arguments."
    if protected and code in ("#NAME?", "#VALUE!"):
        return "xlcalc cannot prepare the array formulas of a protected sheet. Unprotect it."
    if code == "#NAME?":
        return "LibreOffice does not know a function or a name in the formula. Check its spelling."
    return "The formula gives an error. Mend it, or the cells that it reads."
