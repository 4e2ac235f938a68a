"""The workbooks that `xlcalc new` makes. A module here is found by its ``TEMPLATES``."""

import importlib
import pkgutil
from functools import cache

from xlcalc.templates.base import Template


@cache
def templates() -> dict[str, Template]:
    names = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    found = [t for name in names for t in getattr(importlib.import_module(name), "TEMPLATES", ())]
    return {template.name: template for template in sorted(found, key=lambda t: t.name)}
