"""An open document, as xlcalc's process asks for it during Calculate and Check inputs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from com.sun.star.sheet.CellFlags import FORMULA

from . import addin
from .binding import bind_functions
from .blanks import guard_of
from .channel import Fault
from .formulas import calls
from .link import SETTINGS
from .office import unrecorded
from .reading import errors, read_sheet
from .sites import cell_sites
from .writing import is_result, write_pages


class Document:
    def __init__(self, model: Any, indicator: Any) -> None:
        self._model, self._indicator = model, indicator

    def sheet_names(self) -> list[str]:
        return list(self._model.Sheets.ElementNames)

    def result_sheets(self) -> list[str]:
        return [sheet.Name for sheet in self._model.Sheets if is_result(sheet)]

    def format_version(self) -> str | None:
        names, name = self._model.NamedRanges, SETTINGS["format_name"]
        return names.getByName(name).Content if names.hasByName(name) else None

    def has_formulas(self) -> bool:
        return any(sheet.queryContentCells(FORMULA).Count for sheet in self._model.Sheets)

    def read(self, name: str) -> dict[str, Any]:
        return read_sheet(self._model, name)

    def progress(self, title: str, share: float) -> None:
        if self._indicator:
            self._indicator.setText(title)
            self._indicator.setValue(round(100 * share))

    def recalculate(self) -> dict[str, Any]:
        """The cells that fail, and what the functions said, by cell where that can be found."""
        guard, was_modified = guard_of(self._model), self._model.isModified()
        with guard.paused():
            bind_functions(self._model)
            with _listening() as heard:
                guard.recalculate()
            notes = self._notes({name for name, _, _ in heard}) if heard else []
            if not was_modified and not self._model.isReadonly():
                self._model.setModified(False)
        placed = [warning for *_, warnings in notes for warning in warnings]
        unplaced = {text for _, _, warnings in heard for text in warnings} - set(placed)
        sheets = [sheet for sheet in self._model.Sheets if not is_result(sheet)]
        return {
            "errors": [(sheet.Name, *error) for sheet in sheets for error in errors(sheet)],
            "notes": notes,
            "warnings": sorted(unplaced),
            "protected": [sheet.Name for sheet in sheets if sheet.isProtected()],
        }

    def _notes(self, names: set[str]) -> list[list[Any]]:
        """A function is not told its cell, so the cells that may have spoken go one by one."""
        notes = []
        with unrecorded(self._model):
            for site in list(cell_sites(self._model)):
                called = {call.name for call in calls(site.formula) if call.bound}
                if called & names:
                    site.cell.getValue()  # what it depends on must not speak in its turn
                    with _listening() as heard:
                        site.enter(site.formula)
                        site.cell.getValue()
                    place = site.sheet.Name, site.row, site.column
                    notes += [[*place, *note[1:]] for note in heard if note[0] in called]
        return notes

    def write(self, pages: list[dict[str, Any]]) -> None:
        model, sheets = self._model, self._model.Sheets
        if model.isReadonly():
            raise Fault("The workbook is read-only. Choose Edit > Edit Mode, or save a copy.")
        for name in (page["name"] for page in pages):
            if not sheets.hasByName(name):
                if model.isProtected():
                    raise Fault(
                        f"The sheet '{name}' cannot be added. Switch off Tools > Protect "
                        "Spreadsheet Structure."
                    )
            elif sheets.getByName(name).isProtected():
                raise Fault(f"The result sheet '{name}' is protected. Unprotect it.")
        with guard_of(model).paused():
            write_pages(model, pages)


@contextmanager
def _listening() -> Iterator[list[list[Any]]]:
    heard: list[list[Any]] = []
    addin.notes = heard
    try:
        yield heard
    finally:
        addin.notes = None
