"""A workbook file as the pipeline sees it."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from xlcalc.hosts.atomic import write_atomically
from xlcalc.hosts.base import FORMAT_NAME, FORMAT_VERSION, RESULT_MARK
from xlcalc.hosts.headless import files, sheets
from xlcalc.hosts.headless.book import Book
from xlcalc.hosts.headless.grid import Grid
from xlcalc.hosts.headless.package import Package
from xlcalc.hosts.headless.reader import Reader
from xlcalc.hosts.headless.styles import Styles
from xlcalc.hosts.pages import Page
from xlcalc.tables.cells import Sheet
from xlcalc.tables.checks import Check, InputError


class Grids(dict[str, Grid]):
    """The sheets by name, each read when it is first asked for."""

    def __init__(self, book: Book) -> None:
        self.book, self.reader = book, Reader(book)

    def __missing__(self, name: str) -> Grid:
        return self.setdefault(name, self.reader.grid(self.book.tabs[name]))


class HeadlessHost:
    """Everything happens in memory until `save`."""

    def __init__(self, content: bytes, label: str) -> None:
        self.book = Book(Package(content, label))
        self.grids = Grids(self.book)
        self._pages: dict[str, Page] = {}
        self._source: tuple[Path, bytes] | None = None

    @classmethod
    def open(cls, path: Path) -> "HeadlessHost":
        content = files.read_file(Path(path))
        host = cls(content, str(path))
        host._source = Path(os.path.realpath(path)), hashlib.sha256(content).digest()
        return host

    @classmethod
    def from_bytes(cls, content: bytes) -> "HeadlessHost":
        return cls(content, "The workbook")

    def sheet_names(self) -> list[str]:
        return list(self.book.tabs)

    def result_sheets(self) -> set[str]:
        return {
            sheet
            for (sheet, name), formula in self.book.names().items()
            if sheet and name == RESULT_MARK and formula.lstrip("=") == _mark(sheet)
            if self.book.tabs[sheet].has_cells
        }

    def format_version(self) -> int | None:
        try:
            return int(float(self.book.names()[None, FORMAT_NAME].lstrip("=")))
        except (KeyError, ValueError, OverflowError):
            return None

    def has_formulas(self) -> bool:
        return any(self.grids[name].formulas for name in self.grids.reader.with_formulas)

    def recalculate(self) -> list[Check]:
        return []

    def read(self, name: str) -> Sheet:
        return self.grids[name].sheet(self.book.date1904)

    def write(self, pages: Sequence[Page]) -> None:
        for page in pages:
            if page.name not in self.book.tabs:
                self.book.add_sheet(page.name)
            self.book.define(RESULT_MARK, page.name, _mark(page.name))
            self.grids[page.name] = sheets.page_grid(page, self.book.date1904)
            self._pages[page.name] = page
        self.book.define(FORMAT_NAME, None, str(FORMAT_VERSION))

    def check_target(self, path: Path) -> None:
        """Refuse a target that is locked or read-only, or whose name has the wrong ending."""
        files.check_target(Path(path), self.book.suffix)

    def to_bytes(self) -> bytes:
        if self.grids.reader.with_formulas & set(self._pages):
            self.book.drop_calculation_chain()
        if self._pages:
            styles = Styles(self.book)
            for page in self._pages.values():
                sheets.write_page(self.book, page, self.grids, styles)
            styles.store()
        self.book.store()
        return self.book.package.to_bytes()

    def save(self, path: Path) -> None:
        path, content = Path(path), self.to_bytes()
        self.check_target(path)
        if self._source and self._source[0] == Path(os.path.realpath(path)):
            if (
                not path.exists()
                or hashlib.sha256(files.read_file(path)).digest() != self._source[1]
            ):
                raise InputError(
                    f"{path} was changed by another program during the run, and is left as that "
                    "program saved it. Run it again."
                )
            write_atomically(path, content)
            self._source = self._source[0], hashlib.sha256(content).digest()
        else:
            write_atomically(path, content)


def _mark(sheet: str) -> str:
    return '"' + sheet.replace('"', '""') + '"'
