"""The one place that imports CoolProp."""

import importlib
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

# Without this, the import spends seconds on saturation tables of every fluid.
_QUICK = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_LOCK = threading.Lock()


@cache
def coolprop() -> Any:
    """The module ``CoolProp.CoolProp``, imported quickly and without a word on stdout."""
    with _LOCK:
        if "CoolProp" in sys.modules:
            return importlib.import_module("CoolProp.CoolProp")
        ours = _QUICK not in os.environ
        os.environ.setdefault(_QUICK, "1")
        try:
            with _stdout_discarded():
                return importlib.import_module("CoolProp.CoolProp")
        finally:
            if ours:
                del os.environ[_QUICK]


@contextmanager
def _stdout_discarded() -> Iterator[None]:
    """CoolProp's notice comes from C++, so only the file descriptor can silence it."""
    with suppress(AttributeError, OSError, ValueError):
        sys.stdout.flush()
    try:
        saved = os.dup(1)
    except OSError:  # a windowed process has no stdout
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
