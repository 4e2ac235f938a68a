"""The cryogenic bonnet. No worked example of its standard survives, so these stand in for one."""

from support import bonnet as reference
from support.bonnet import CONSTANT, MODES, ZERO, fin, rate
from support.cases import Case


def cases() -> list[Case]:
    return [case for mode in MODES for case in _closed_forms(mode)] + _by_hand() + _fields()


def _closed_forms(mode: str) -> list[Case]:
    fixed = {"alpha": 6.0, "moisture_factor": 2.0, "frost_thickness": 0.03, "mode": mode}
    frosted = 1 / (1 / 12 + 0.3)
    found = []
    for name, medium, ambient, k in (
        ("dry", 278.15, 313.15, 6),
        ("frosted", 77.15, 263.15, frosted),
    ):
        rating = rate(0.3, CONSTANT, medium, ambient, **fixed)
        excess, heat = fin(k, ambient - medium, 0.3)
        title, source = f"Bonnet, {mode}, {name} throughout", "closed form of a fin"
        found += [
            Case(f"{title}: top", source, ambient - excess - ZERO, rating.top - ZERO, 0.002, "°C"),
            Case(f"{title}: heat leak", source, heat, rating.heat_leak, 0.001, "W"),
        ]
    x, _ = reference.two_stretches((12, frosted), (12, 6), 77.15, 293.15, 0.6)
    ours = rate(0.6, CONSTANT, **fixed).frost_length
    title = f"Bonnet, {mode}, constant coefficients: frost length"
    return [*found, Case(title, "closed form of two fins", x * 1000, ours * 1000, 0.01, "mm")]


def _by_hand() -> list[Case]:
    rating = rate(0.6, "07Kh16N6", frost_thickness=0.045, moisture_factor=1.8, mode="published")
    _, top = reference.by_hand(77.15, 293.15, 0.6, 0.045, 1.8)
    source = "the steps of RTM 26-07-174-74, programmed separately"
    return [Case("Bonnet, published: top", source, top - ZERO, rating.top - ZERO, 1e-6, "°C")]


def _fields() -> list[Case]:
    found = []
    source = "xlcalc's two-dimensional field, with CoolProp's humid air"
    for name, tube in reference.TUBES.items():
        rating, departure, heat = reference.against_field(*tube)
        title, span = f"Bonnet, corrected, {name}", tube[2] - tube[1]
        found += [
            Case(
                f"{title}: largest departure", source, 0, 100 * departure / span, 1, "% of the span"
            ),
            Case(f"{title}: heat leak", source, heat, rating.heat_leak, 0.01 * heat, "W"),
        ]
    return found
