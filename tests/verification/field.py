"""The temperature field: the standard's print-out, NAFEMS, a closed form and scikit-fem."""

import numpy as np

from support import conduction, field
from support.cases import Case
from xlcalc_core.conduction import transient_field

_PRINTED = "RD 26-07-25-97, print-out"
_PEAKS = ("flange to flange", "sleeve to stud")


def cases() -> list[Case]:
    return _dn100() + _nafems() + _independent()


def _dn100() -> list[Case]:
    sheets = field.dn100()
    given = field.Run(sheets)
    nodes, means = field.printed_misses(given.field, given.history)
    found = [
        Case("DN 100: largest miss of 1,604 node temperatures", _PRINTED, 0, nodes, 0.5, "K"),
        Case("DN 100: largest miss of 76 group means", _PRINTED, 0, means, 0.5, "K"),
    ]
    for name, size in zip(_PEAKS, (92.1, 37.7), strict=True):
        ours = given.peaks.at[name, "max"]
        found.append(Case(f"DN 100: peak, {name}", _PRINTED, size, ours, 0.2, "K"))
    del sheets["Steps"]
    automatic, source = field.Run(sheets), "the standard's steps, each cut in 60"
    for name, size in zip(_PEAKS, (94.1, 39.3), strict=True):
        ours = automatic.peaks.at[name, "max"]
        found.append(Case(f"DN 100, automatic steps: peak, {name}", source, size, ours, 0.1, "K"))
    return found


def _nafems() -> list[Case]:
    return [
        Case(name, "NAFEMS", expected, field.Run(sheets).history["point [°C]"].iloc[-1], 0.1, "°C")
        for name, sheets, expected in (
            ("Hollow cylinder with a heated band", field.nafems_cylinder(), 59.82),
            ("T2: rod with a radiating end", field.nafems_t2(), 653.82),
            ("T3: rod with a sine at one end", field.nafems_t3(), 36.60),
        )
    ]


def _independent() -> list[Case]:
    found = transient_field(conduction.quenched(), initial=conduction.COLD, end_time=60)
    exact, ours = conduction.quenched_exactly(60) - 273.15, found.history["bar"][-1] - 273.15
    miss = np.abs(conduction.stepped_body() - conduction.stepped_body_by_elements()).max()
    title = "Stepped body of two materials under a shock: largest miss of 28 values"
    return [
        Case("Quenched cylinder: mean at 60 s", "Bessel series", float(exact), ours, 0.1, "°C"),
        Case(title, "scikit-fem, quadratic elements", 0, float(miss), 0.3, "K"),
    ]
