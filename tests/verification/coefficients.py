"""The worked examples of the valve coefficients, and the check values of IAPWS-IF97."""

from support.cases import Case
from xlcalc_core.convection import outer_coefficient, pipe_nusselt, stepped_rod
from xlcalc_core.properties import fluid_state, saturation

KCAL = 1.163  # W in a kcal/h
OLD = "kcal/(m²·h·K)"
ZERO = 273.15
INLET = "RD 26-07-25-97, appendix И"
OUTER = "RD 26-07-31-99, appendix A"


def inlet() -> list[Case]:
    found = []
    for name, viscosity, conductivity, prandtl, exact, printed in (
        ("hot water", 0.15e-6, 0.577, 0.94, 3380.4, 19352),
        ("cold water", 0.55e-6, 0.555, 3.54, 2114.3, 11621),
    ):
        nusselt = pipe_nusselt(5 * 0.1 / viscosity, prandtl).nusselt
        alpha = nusselt * conductivity / 0.1
        found += [
            Case(f"Inlet Nu, {name}", f"{INLET}, recomputed", exact, nusselt, 0.05),
            Case(f"Inlet α, {name}", f"{INLET}, printed", printed, alpha, 0.01 * printed, OLD),
        ]
    return found


def outer() -> list[Case]:
    found = []
    for name, wall, height, grashof, nusselt, convection, radiation in (
        ("step 1", 190, 0.047, 2.58e6, 28.0, 13.3, 2),
        ("step 2", 155, 0.103, 2.17e7, 47.5, 10.3, 1.5),
        ("as one", 160, 0.150, 6.97e7, 63.6, 9.5, 1.5),
    ):
        ours = outer_coefficient(wall + ZERO, 20 + ZERO, height, "vertical", 0.16)
        again = f"{OUTER}, recomputed"
        found += [
            Case(f"Outer Gr, {name}", f"{OUTER}, printed", grashof, ours.grashof, 0.01 * grashof),
            Case(f"Outer Nu, {name}", again, nusselt, ours.nusselt, 0.1),
            Case(f"Convection, {name}", again, convection, ours.convection / KCAL, 0.1, OLD),
            # Printed to the nearest half.
            Case(
                f"Radiation at ε = 0.16, {name}",
                f"{OUTER}, printed",
                radiation,
                ours.radiation / KCAL,
                0.25,
                OLD,
            ),
        ]
    return found


def rod() -> list[Case]:
    def tops(heights, diameters, alphas):
        given = [alpha * KCAL for alpha in alphas]
        rod = stepped_rod(473.15, 293.15, heights, diameters, 48, 0, alpha=given, mode="published")
        return [top - ZERO for top in rod.top_temperatures]

    ours = [*tops([0.047, 0.103], [0.092, 0.06], [15, 11.5]), *tops([0.15], [0.072], [10.5])]
    source = f"{OUTER}, recomputed from the printed α"
    return [
        Case(f"Top of the rod, {name} (published)", source, expected, top, 0.5, "°C")
        for name, expected, top in zip(
            ("step 1", "step 2", "as one"), (169, 116, 122), ours, strict=True
        )
    ]


def water() -> list[Case]:
    source = "IAPWS-IF97 check values"
    liquid, steam = fluid_state("water", 500, 3e6), fluid_state("steam", 700, 30e6)
    boiling = saturation(pressure=1e7).temperature
    return [
        Case("Water at 500 K, 3 MPa: h", source, 975.542239, liquid.enthalpy / 1e3, 1e-6, "kJ/kg"),
        Case("Steam at 700 K, 30 MPa: h", source, 2631.49474, steam.enthalpy / 1e3, 1e-5, "kJ/kg"),
        Case("Boiling point at 10 MPa", source, 584.149488, boiling, 1e-6, "K"),
    ]


def cases() -> list[Case]:
    return [*inlet(), *outer(), *rod(), *water()]
