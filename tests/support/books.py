"""Small workbooks for tests."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import openpyxl


def make_book(
    path: Path, sheets: Mapping[str, Sequence[Sequence]], names: Mapping[str, str] | None = None
) -> Path:
    """Write ``{sheet: rows}``. Text that starts with "=" is a formula, with no stored value."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    for name, formula in (names or {}).items():
        book.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(
            name, attr_text=formula
        )
    book.save(path)
    return path


def values(path: Path, sheet: str) -> list[list]:
    """A sheet's stored values, as openpyxl reads them."""
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
    return [list(row) for row in book[sheet].iter_rows(values_only=True)]


def parts(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(path: Path, content: Mapping[str, bytes]) -> Path:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return path


def edit(path: Path, part: str, old: str, new: str) -> Path:
    """Replace text in one part of a workbook."""
    content = parts(path)
    assert old.encode() in content[part], f"{old} is not in {content[part][:2000]!r}"
    return pack(path, content | {part: content[part].replace(old.encode(), new.encode())})
