"""A workbook that holds its own cell functions and buttons."""

import tempfile
from pathlib import Path

from xlcalc.hosts.excel import archive, project
from xlcalc.hosts.excel.installation import Installation

_TYPES = "[Content_Types].xml"
_PLAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_WITH_MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_BUTTONS = {"Calculate": "XlcalcCalculate", "Check inputs": "XlcalcCheck"}


def with_macros(xlsx: bytes) -> bytes:
    """A newly built template as an .xlsm file, with its buttons on the sheet Read me."""
    from pyopenvba import ExcelFile

    types = archive.part(xlsx, _TYPES).replace(_PLAIN, _WITH_MACROS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(archive.with_parts(xlsx, {_TYPES: types}))
        _add_buttons(path)
        with ExcelFile(path) as file:
            file.add_vba_project()
            project.fill(file, Installation.current())
            file.save()
        return path.read_bytes()


def _add_buttons(path: Path) -> None:
    from pyopenvba.apps.excel import ExcelApplication

    excel = ExcelApplication.open(path, with_vba=False)
    sheet = excel.sheet("Read me")
    left = float(str(excel.evaluate('Worksheets("Read me").Range("C1").Left'))) + 8
    for number, (text, macro) in enumerate(_BUTTONS.items()):
        top = 6 + 36 * number
        sheet.add_button(name=text, left=left, top=top, width=96, height=30, text=text, macro=macro)
    excel.save(path)
