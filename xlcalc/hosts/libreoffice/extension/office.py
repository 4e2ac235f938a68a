"""Small things that every part needs from LibreOffice."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.awt.MessageBoxButtons import BUTTONS_OK


def service(name: str) -> Any:
    context = uno.getComponentContext()
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)


def is_spreadsheet(document: Any) -> bool:
    return hasattr(document, "supportsService") and document.supportsService(
        "com.sun.star.sheet.SpreadsheetDocument"
    )


def assign(target: Any, **properties: Any) -> None:
    # Unlike setPropertyValue, this converts to the declared type. A chart that holds a double
    # where a float is declared cannot be saved.
    for name, value in properties.items():
        setattr(target, name, value)


def area(sheet: Any, box: list[int]) -> Any:
    """The range of a box: top, left, bottom and right, counted from 1."""
    top, left, bottom, right = box
    return sheet.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)


def box_of(address: Any) -> list[int]:
    return [
        n + 1 for n in (address.StartRow, address.StartColumn, address.EndRow, address.EndColumn)
    ]


def dispatch(document: Any, command: str) -> None:
    """Run a menu command in the document's window, if it has one."""
    if document.CurrentController:
        frame = document.CurrentController.Frame
        service("frame.DispatchHelper").executeDispatch(frame, f".uno:{command}", "", 0, ())


def tell(text: str, level: str) -> None:
    """A message box; ``level`` is info, warning or error."""
    frame = service("frame.Desktop").CurrentFrame
    if frame:
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", f"{level.upper()}BOX")
        window = frame.ContainerWindow
        box = window.Toolkit.createMessageBox(window, kind, BUTTONS_OK, "xlcalc", text)
        box.execute()
        box.dispose()


class _Callback(unohelper.Base, XCallback):
    def __init__(self, action: Callable[[], None]) -> None:
        self._action = action

    def notify(self, data: Any) -> None:
        self._action()


def later(action: Callable[[], None]) -> None:
    """Act once LibreOffice is idle: a cell function may not change anything itself."""
    service("awt.AsyncCallback").addCallback(_Callback(action), None)


@contextmanager
def unrecorded(document: Any) -> Iterator[None]:
    """Enter formulas without steps to undo or new row heights, in a read-only document too."""
    before = {
        name: document.getPropertyValue(name)
        for name in ("IsAdjustHeightEnabled", "IsChangeReadOnlyEnabled")
    }
    assign(document, IsAdjustHeightEnabled=False, IsChangeReadOnlyEnabled=True)
    document.UndoManager.lock()
    try:
        yield
    finally:
        document.UndoManager.unlock()
        assign(document, **before)
