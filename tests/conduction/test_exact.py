"""Closed forms, and an independent finite-element solution."""

from math import cosh, log, pi, sqrt

import numpy as np
import pytest

from support.conduction import (
    COLD,
    CONDUCTIVITY,
    HOT,
    RADIUS,
    STEEL,
    quenched,
    quenched_exactly,
    stepped_body,
    stepped_body_by_elements,
)
from xlcalc_core.conduction import (
    Block,
    Medium,
    Ring,
    Studs,
    Surface,
    mesh,
    ring_network,
    steady_field,
    transient_field,
)
from xlcalc_core.properties import Material

HELD_HOT, HELD_COLD = Medium("hot", HOT, "fixed"), Medium("cold", COLD, "fixed")


def test_two_layer_pipe_with_films_and_contact_is_exact_on_any_mesh():
    liner = Material("liner", (300,), (15,))
    blocks = [Block("liner", liner, 0.05, 0.06, 0, 1), Block("shell", STEEL, 0.06, 0.1, 0, 1)]
    surfaces = [
        Surface(Medium("water", HOT, 900), 0.05, 0.05, 0, 1),
        Surface(Medium("air", COLD, 70), 0.1, 0.1, 0, 1),
    ]
    network = mesh(blocks, surfaces, cell_size=0.3).with_contacts({("shell", "liner"): 4e-4})
    found = steady_field(network, probes={"bore": (0.05, 0.4), "skin": (0.1, 1)})
    films = 1 / (900 * 0.05), 1 / (70 * 0.1)
    resistance = sum(films) + log(1.2) / 15 + 4e-4 / 0.06 + log(0.1 / 0.06) / CONDUCTIVITY
    flow = (HOT - COLD) / resistance
    assert found.balance.by_medium["water"] == pytest.approx(2 * pi * flow, rel=1e-10)
    assert found.history["bore"][0] == pytest.approx(HOT - flow * films[0], abs=1e-8)
    assert found.history["skin"][0] == pytest.approx(COLD + flow * films[1], abs=1e-8)


def test_rod_under_a_flux_is_linear():
    rings = {
        k: Ring(0.01, 0.01, 0.01, STEEL, below=k - 1 or HELD_COLD, above=k + 1 if k < 5 else top)
        for top in [Medium("heater", flux=4e4)]
        for k in range(1, 6)
    }
    field = steady_field(ring_network(rings)).fields[0]
    assert field == pytest.approx(COLD + 4e4 / CONDUCTIVITY * np.arange(0.01, 0.1, 0.02))


def test_flux_beside_convection_acts_as_a_warmer_medium():
    def bar(medium):
        surfaces = [Surface(medium, 0, 0.01, 0.1, 0.1), Surface(HELD_COLD, 0, 0.01, 0, 0)]
        return steady_field(mesh([Block("bar", STEEL, 0, 0.01, 0, 0.1)], surfaces)).fields[0]

    assert bar(Medium("sun", 320, 500, flux=1e4)) == pytest.approx(bar(Medium("warm", 340, 500)))


def test_conductivity_that_varies_follows_kirchhoff():
    varying = Material("varying", (COLD, HOT), (10, 50))
    surfaces = [Surface(HELD_COLD, 0, 0.01, 0, 0), Surface(HELD_HOT, 0, 0.01, 0.1, 0.1)]
    network = mesh([Block("rod", varying, 0, 0.01, 0, 0.1)], surfaces)
    middle = steady_field(network, probes={"middle": (0, 0.05)}).history["middle"][0]
    assert middle == pytest.approx(COLD + (sqrt((10**2 + 50**2) / 2) - 10) / 0.2, abs=0.02)


@pytest.mark.parametrize(("count", "bolt_circle"), [(1, 0.1), (4, 0.3), (12, 0.09)])
def test_free_studs_cool_as_real_pin_fins(count, bolt_circle):
    diameter, length, alpha = 0.012, 0.1, 20
    surfaces = [Surface(Medium("air", COLD, alpha), 0, 1, 0, 1), Surface(HELD_HOT, 0, 1, 0, 0)]
    surfaces.append(Surface(None, 0, 1, length, length))
    studs = Studs("studs", STEEL, count, diameter, bolt_circle, 0, length)
    network = mesh([studs], surfaces, cell_size=0.001)
    assert network.volumes.sum() == pytest.approx(count * pi * diameter**2 / 4 * length)
    side = network.areas[network.wetted == 0].sum()
    assert side == pytest.approx(count * pi * diameter * length)
    tip = steady_field(network, probes={"tip": (bolt_circle / 2, length)}).history["tip"][0]
    fin = sqrt(4 * alpha / (CONDUCTIVITY * diameter))
    assert tip == pytest.approx(COLD + (HOT - COLD) / cosh(fin * length), abs=0.15)


def test_quenched_cylinder_with_the_default_mesh_and_steps():
    probes = {"axis": (0, 0), "skin": (RADIUS, 0), "between": (0.0317, 0.001)}
    found = transient_field(quenched(), initial=COLD, end_time=300, probes=probes)
    late = found.times > 1
    assert found.history["bar"][late] == pytest.approx(quenched_exactly(found.times[late]), abs=0.1)
    for name, (r, _) in probes.items():
        assert found.history[name][0] == pytest.approx(COLD)
        exact = quenched_exactly(found.times[late], r)
        assert found.history[name][late] == pytest.approx(exact, abs=0.1)


def test_stepped_body_of_two_materials_agrees_with_scikit_fem():
    ours, theirs = stepped_body(), stepped_body_by_elements()
    assert np.ptp(theirs) > 150
    assert ours == pytest.approx(theirs, abs=0.3)


def test_probes_on_a_fixed_wall_read_it_exactly():
    surfaces = [Surface(HELD_COLD, 0, 1, 0, 1), Surface(HELD_HOT, 0.02, 0.02, 0.013, 0.04)]
    network = mesh([Block("ring", STEEL, 0.02, 0.05, 0, 0.05)], surfaces, cell_size=0.01)
    probes = {"corner": (0.05, 0.05), "side": (0.05, 0.0123), "bore": (0.02, 0.0201)}
    history = steady_field(network, probes=probes).history
    assert [history[name][0] for name in probes] == pytest.approx([COLD, COLD, HOT])
