"""Rebuild the example workbooks from the templates: python workbooks/build.py"""

from pathlib import Path

import xlcalc
from xlcalc.templates import templates

for name in templates():
    print(name, xlcalc.new(name, Path(__file__).with_name(f"{name}.xlsx"), overwrite=True))
