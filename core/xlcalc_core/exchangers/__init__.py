"""Heat exchangers: the general relations, and rating and sizing of two kinds."""

from xlcalc_core.exchangers._relations import effectiveness, lmtd, lmtd_factor, ntu
from xlcalc_core.exchangers._walls import fin_efficiency, overall_coefficient

__all__ = [
    "effectiveness",
    "fin_efficiency",
    "lmtd",
    "lmtd_factor",
    "ntu",
    "overall_coefficient",
]
