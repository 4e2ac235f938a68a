"""Thermal calculation of pipeline valves and heat exchangers in a spreadsheet.

The public names are those in ``__all__`` here and in ``xlcalc.testing``. The other modules are
the inside of the program and may change.
"""

from xlcalc.api import Results, new, run
from xlcalc.tables.checks import InputError
from xlcalc_core import __version__

__all__ = ["InputError", "Results", "__version__", "new", "run"]
