"""Bodies with exact or independent answers."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

from xlcalc_core.conduction import Block, Medium, Schedule, Surface, mesh, transient_field
from xlcalc_core.properties import Material

CONDUCTIVITY, CAPACITY = 40.0, 4e6
STEEL = Material("steel", (300,), (CONDUCTIVITY,), (CAPACITY,))
DIFFUSIVITY = CONDUCTIVITY / CAPACITY
RADIUS, ALPHA, COLD, HOT = 0.05, 2000.0, 300.0, 500.0


def quenched(cells=None):
    """A long solid cylinder, put into a hot medium at time 0."""
    height = RADIUS / (cells or 10)
    skin = Surface(Medium("bath", HOT, ALPHA), RADIUS, RADIUS, 0, height)
    options = {"cell_size": height, "wall_refinement": 1} if cells else {}
    return mesh([Block("bar", STEEL, 0, RADIUS, 0, height)], [skin], **options)


def quenched_exactly(time, r=None):
    """The Bessel series: the mean temperature, or that at a radius."""
    biot = ALPHA * RADIUS / CONDUCTIVITY
    brackets = zip([1e-9, *jn_zeros(1, 199)], jn_zeros(0, 200), strict=True)
    roots = np.array([brentq(lambda x: x * j1(x) - biot * j0(x), a, b) for a, b in brackets])
    weights = 2 * j1(roots) / (roots * (j0(roots) ** 2 + j1(roots) ** 2))
    shape = 2 * j1(roots) / roots if r is None else j0(roots * r / RADIUS)
    decay = np.exp(-np.multiply.outer(time, roots**2) * DIFFUSIVITY / RADIUS**2)
    return HOT + (COLD - HOT) * (decay * weights * shape).sum(axis=-1)


# A flange of carbon steel with a stainless hub, heated from its bore and cooled outside.
FLANGE, HUB = (0.05, 0.11, 0.0, 0.03), (0.05, 0.07, 0.03, 0.08)
CARBON = Material("carbon", (273.15, 573.15), (51, 44), (3.2e6, 4.4e6))
STAINLESS = Material("stainless", (273.15, 573.15), (13, 18.5), (3.6e6, 4.2e6))
WATER = Schedule((0, 10), (293.15, 463.15))
POINTS = {
    "bore": (0.05, 0.015),
    "joint": (0.06, 0.03),
    "rim": (0.11, 0.03),
    "hub outside": (0.07, 0.06),
    "inside": (0.0833, 0.0117),
}
MOMENTS = (10, 30, 120, 300)


def stepped_body():
    """The two parts' means and the points, at each moment, with the default mesh and steps."""
    surfaces = [
        Surface(Medium("air", 293.15, 15), 0, 1, 0, 1),
        Surface(Medium("water", WATER, 3000), 0.05, 0.05, 0, 1),
    ]
    network = mesh([Block("flange", CARBON, *FLANGE), Block("hub", STAINLESS, *HUB)], surfaces)
    found = transient_field(network, output_times=MOMENTS, probes=POINTS)
    rows = np.searchsorted(found.times, MOMENTS)
    return np.array([found.history[name][rows] for name in ("flange", "hub", *POINTS)]).T


def stepped_body_by_elements():
    """The same from scikit-fem: quadratic elements, Crank-Nicolson with midpoint properties."""
    from scipy.sparse.linalg import spsolve
    from skfem import Basis, BilinearForm, ElementQuad2, FacetBasis, LinearForm, MeshQuad
    from skfem.helpers import dot, grad

    r = [50, 51, 52.5, 55, 60, 65, 68, 70, 72, 76, 84, 96, 110]
    z = [0, 8, 16, 23, 27, 29, 30, 31, 33, 37, 44, 54, 66, 80]
    grid = MeshQuad.init_tensor(np.array(r) / 1000, np.array(z) / 1000)
    grid = grid.remove_elements(grid.elements_satisfying(lambda x: (x[0] > 0.07) & (x[1] > 0.03)))
    basis = Basis(grid, ElementQuad2())
    in_hub = np.asarray(basis.global_coordinates())[1] > 0.03
    bore = grid.facets_satisfying(lambda x: np.isclose(x[0], 0.05), boundaries_only=True)
    wet, dry = (
        FacetBasis(grid, basis.elem, facets=facets)
        for facets in (bore, np.setdiff1d(grid.boundary_facets(), bore))
    )
    mass = BilinearForm(lambda u, v, w: w.c * u * v * w.x[0])
    stiffness = BilinearForm(lambda u, v, w: w.c * dot(grad(u), grad(v)) * w.x[0])
    load = LinearForm(lambda v, w: w.c * v * w.x[0])
    films = mass.assemble(wet, c=3000.0) + mass.assemble(dry, c=15.0)
    water, air = load.assemble(wet, c=3000.0), load.assemble(dry, c=15.0 * 293.15)
    means = [load.assemble(basis, c=1.0 * part) for part in (~in_hub, in_hub)]
    nudged = np.array(list(POINTS.values())).T * (1 - 1e-9)
    nudged[0] = np.maximum(nudged[0], 0.05 + 1e-12)
    probes = basis.probes(nudged)

    steps = np.repeat([0.5, 0.25, 1, 3, 9], [20, 8, 18, 30, 20])
    field, slope, now, found = np.full(basis.N, 293.15), np.zeros(basis.N), 0.0, []
    for step in steps:
        middle = np.asarray(basis.interpolate(field + slope * step / 2))
        conductivity = np.where(
            in_hub,
            *(np.interp(middle, m.temperatures, m.conductivity) for m in (STAINLESS, CARBON)),
        )
        capacity = np.where(
            in_hub,
            *(np.interp(middle, m.temperatures, m.heat_capacity) for m in (STAINLESS, CARBON)),
        )
        losses = stiffness.assemble(basis, c=conductivity) + films
        gains = water * WATER.at(now + step / 2) + air - losses @ field
        slope = spsolve(mass.assemble(basis, c=capacity) + losses * step / 2, gains)
        field, now = field + slope * step, now + step
        if now in MOMENTS:
            found.append([*(mean @ field / mean.sum() for mean in means), *(probes @ field)])
    return np.array(found)
