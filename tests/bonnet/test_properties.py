"""What must hold for any bonnet in the standard's scope."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx

from support.bonnet import MODES, ZERO
from xlcalc_core.bonnet import cryogenic_materials, rate_bonnet

both_modes = pytest.mark.parametrize("mode", MODES)


def bonnets(mode, count, coldest=-10):
    random = np.random.default_rng(174)
    for _ in range(count):
        outer = random.uniform(0.02, 0.16)
        yield {
            "material": cryogenic_materials()[random.integers(len(cryogenic_materials()))],
            "medium": ZERO + random.uniform(-196, -100),
            "ambient": ZERO + random.uniform(coldest, 50),
            "length": random.uniform(0.1, 1.5),
            "outer_diameter": outer,
            "inner_diameter": outer * random.uniform(0.7, 0.95),
            "humidity": random.uniform(0.6, 1),
            "mode": mode,
        }


@both_modes
def test_temperature_and_heat_flow_are_continuous_at_the_frost_line(mode):
    for bonnet in bonnets(mode, 30, coldest=5):
        bonnet["length"] = rate_bonnet(**bonnet).thaw_length * (1 + bonnet["length"])
        rating = rate_bonnet(**bonnet)
        heights, temperatures = rating.profile.heights, rating.profile.temperatures
        at = int(np.argmin(abs(heights - rating.frost_length)))
        flows = []
        # Each side's own points, carried to the line by a parabola.
        for points, stretch in (
            (at - np.arange(1, 6), rating.frosted),
            (at + np.arange(1, 6), rating.dry),
        ):
            _, slope, value = np.polyfit(heights[points] - heights[at], temperatures[points], 2)
            assert value == approx(ZERO, abs=1e-3)
            local = bonnet["material"].conductivity_at(ZERO)
            flows.append(
                slope * rating.section * (local if mode == "corrected" else stretch.conductivity)
            )
        assert flows == approx([rating.profile.heat_flows[at]] * 2, rel=2e-3)


@both_modes
def test_the_heat_leak_is_what_the_surface_gains(mode):
    for bonnet in bonnets(mode, 30):
        rating = rate_bonnet(**bonnet)
        gained, start = 0.0, 0.0
        for stretch in filter(None, (rating.frosted, rating.dry)):
            heights = np.linspace(start, start + stretch.length, 2000)
            excess = np.trapezoid(bonnet["ambient"] - rating.temperature_at(heights), heights)
            gained += stretch.coefficient * math.pi * bonnet["outer_diameter"] * excess
            start += stretch.length
        assert rating.heat_leak == approx(gained, rel=1e-3)


@both_modes
def test_the_top_warms_with_length(mode):
    for bonnet in bonnets(mode, 25):
        rating = rate_bonnet(**bonnet)
        lengths = [*np.geomspace(0.01, 1.0, 25)]
        if rating.thaw_length:
            lengths += [*(rating.thaw_length * np.linspace(0.8, 1.2, 20))]
        assert np.all(np.diff([rating.top_for(length) for length in sorted(lengths)]) > 0)


@both_modes
def test_the_required_length_just_meets_the_limit(mode):
    exact = jumps = 0
    gaps = np.geomspace(0.5, 80, 60)
    cases = [(b, b["ambient"] - gap) for b, gap in zip(bonnets(mode, 60), gaps, strict=True)]
    cases += [(bonnet, ZERO + 1) for bonnet in bonnets(mode, 15, coldest=10)]  # often in the jump
    for bonnet, top in cases:
        bonnet["packing_limit"] = top - 7
        required = rate_bonnet(**bonnet).required_length
        again = rate_bonnet(**bonnet | {"length": required})
        assert again.meets_limit and again.required_length == required
        assert not rate_bonnet(**bonnet | {"length": required - 1.1e-4}).meets_limit
        if any("jumps" in remark.text for remark in again.remarks):
            jumps += 1
        else:
            assert again.margin == approx(0, abs=1e-6)
            exact += 1
    assert exact > 30 and jumps > 3


@both_modes
def test_the_safe_sides_are_as_the_messages_say(mode):
    for bonnet in bonnets(mode, 15):
        usual = rate_bonnet(**bonnet)
        low, high = usual.frost_range
        assert low.top < usual.top < high.top and low.heat_leak < usual.heat_leak < high.heat_leak
        assert low.top == rate_bonnet(**bonnet, frost_conductivity=0.05).top
        assert rate_bonnet(**bonnet, frost_thickness=usual.frost_thickness * 1.2).top < usual.top
        assert rate_bonnet(**bonnet, moisture_factor=1).top <= usual.top


@both_modes
def test_the_whole_scope_converges(mode):
    tubes = ((0.02, 0.016), (0.06, 0.052), (0.17, 0.15))  # for DN 15 to 150
    for (outer, inner), medium, humidity, ambient, length in product(
        tubes, (-100, -150, -196), (0.6, 1), (-10, 0, 0.1, 7.5, 25, 50), (0.1, 0.45, 2)
    ):
        rating = rate_bonnet(
            "12Kh18N10T",
            ZERO + medium,
            ZERO + ambient,
            length,
            outer,
            inner,
            humidity=humidity,
            mode=mode,
        )
        profile = rating.profile
        assert profile.temperatures[0] == approx(ZERO + medium, abs=1e-6)
        assert np.all(np.diff(profile.temperatures) >= 0) and np.all(np.diff(profile.heights) > 0)
        # The solver's own last step reaches the top, so the length that it found is the one given.
        reached = profile.heights[-2] + (profile.heights[-2] - profile.heights[-3])
        assert reached == approx(length, rel=1e-5) or ZERO + ambient - rating.top < 1e-8
        assert (rating.required_length is None) == (ambient <= 7)
        assert (rating.frost_length == length) == (rating.top < ZERO)
