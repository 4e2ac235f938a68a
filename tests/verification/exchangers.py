"""The exchangers against the course guide's examples, and their relations against ht."""

from dataclasses import replace

import ht

from support import exchangers as guide
from support.cases import Case
from xlcalc_core import exchangers as hx


def cases() -> list[Case]:
    return [*_cooler(), *_plates(), *_relations()]


def _cooler() -> list[Case]:
    rating = hx.rate_cooler(guide.BUNDLE, guide.AIR, mode="published")
    source = "course guide's example, converged"
    found = [
        Case(
            f"Air cooler, published: {_words(name)}",
            source,
            value,
            getattr(rating, name),
            1e-4 * value,
            unit,
        )
        for name, (value, unit) in guide.COOLER_FIGURES.items()
    ]
    printed = guide.PRINTED_DUTY
    name, source = "Air cooler, published: printed duty", "course guide's print-out"
    return [*found, Case(name, source, printed, rating.duty, 3e-3 * printed, "W")]


def _plates() -> list[Case]:
    rating = hx.rate_plates(guide.PACK, guide.WATERS, mode="published")
    found = [
        Case(
            f"Plate exchanger, published: {_words(name)}",
            "course guide's control example, computed from its equations",
            value,
            getattr(rating, name) - (273.15 if unit == "°C" else 0),
            5e-4 * value,
            unit,
        )
        for name, (value, unit) in guide.PLATE_FIGURES.items()
    ]
    for hot, cold in ((1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (4, 1)):
        channels = ["+".join([str(24 // n)] * n) for n in (hot, cold)]
        pack = replace(guide.PACK, hot_channels=channels[0], cold_channels=channels[1], plates=None)
        rating = hx.rate_plates(pack, guide.WATERS)
        drop, rise = 393.15 - rating.hot_out, rating.cold_out - 283.15
        ntu = rating.k * rating.area * drop / rating.duty
        expected = ht.temperature_effectiveness_plate(rise / drop, ntu, hot, cold)
        name = f"Plate exchanger, {hot}/{cold} passes: hot side's effectiveness"
        found.append(Case(name, "ht", expected, drop / 110, 1e-9))
    return found


def _relations() -> list[Case]:
    ends = (393.15, 353.15, 293.15, 343.15)
    fin = hx.fin_efficiency(58, 200, 3.8e-4, 0.015875, tube_diameter=0.0254)
    return [
        Case("LMTD, counterflow", "ht", ht.LMTD(*ends), float(hx.lmtd(*ends)), 1e-9, "K"),
        Case(
            "LMTD, equal ends, inlet at 0 °C",
            "exact",
            20,
            float(hx.lmtd(333.15, 293.15, 273.15, 313.15)),
            1e-9,
            "K",
        ),
        Case(
            "LMTD factor, one shell",
            "ht",
            ht.F_LMTD_Fakheri(*ends),
            float(hx.lmtd_factor(*ends)),
            1e-9,
        ),
        Case(
            "Effectiveness, unmixed cross flow",
            "ht",
            ht.effectiveness_from_NTU(2, 0.5, "crossflow"),
            float(hx.effectiveness(2, 0.5, flow="cross")),
            1e-9,
        ),
        Case(
            "Annular fin's efficiency",
            "ht",
            ht.fin_efficiency_Kern_Kraus(0.0254, 0.05715, 3.8e-4, 200, 58),
            float(fin),
            1e-9,
        ),
    ]


def _words(name: str) -> str:
    return name.replace("_", " ").replace("reynolds", "Re").replace("nusselt", "Nu")
