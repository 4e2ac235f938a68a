"""Each parser gives the right value or our own error, never another exception."""

import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.tables import HEADER, read
from xlcalc.tables import units
from xlcalc.tables.checks import Unreadable
from xlcalc.tables.numbers import node_list, split_list, split_number

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)
QUANTITIES = [value for value in vars(units).values() if isinstance(value, units.Quantity)]


def soup(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=9).map("".join) | st.text(max_size=12)


NUMBERS = soup(*"0123456789,,..  -−+eE×^;'⁻²٣", "10", "..", " step ", "e308", "e-320", "000")
UNITS = soup(*"mKWsg/()·^2³-1% ", "kg", "Па", "°С", "кгс", "bar", "**", "in", "percent", "_")


@seeded
@given(NUMBERS, st.sampled_from([None, ",", "."]))
def test_any_text_is_a_finite_number_or_our_error(text, decimal):
    with contextlib.suppress(Unreadable):
        assert math.isfinite(split_number(text, decimal)[0])
    with contextlib.suppress(Unreadable):
        assert all(math.isfinite(value) for value, _ in split_list(text, decimal, whole=False))


@seeded
@given(
    st.integers(-(10**12), 10**12),
    st.integers(0, 6),
    st.sampled_from([" ,", "\u00a0,", ",.", ".,", "'."]),
)
def test_a_formatted_number_is_read_back_or_refused_as_ambiguous(digits, places, marks):
    value = digits / 10**places
    text = f"{value:,.{places}f}".translate(str.maketrans(",.", marks))
    if marks == ".," and places == 0 and 1000 <= abs(value) < 10**6:
        return  # 1.234 alone is a decimal point everywhere in xlcalc
    try:
        assert split_number(text) == (value, "")
    except Unreadable as fault:
        assert "may mean" in fault.message and text[-4] == ","


@seeded
@given(UNITS, st.sampled_from(QUANTITIES))
def test_any_text_is_a_unit_or_our_error(text, measure):
    with contextlib.suppress(Unreadable):
        unit = measure.unit(text)
        assert 0 < unit.scale < math.inf
        assert unit.from_si(unit.to_si(3.0)) == pytest.approx(3.0)


@seeded
@given(
    st.lists(st.tuples(st.integers(1, 999), st.integers(0, 20)), min_size=1),
    st.sampled_from([",", ", ", "; ", " "]),
    st.sampled_from(["-", " – ", ".."]),
)
def test_a_node_list_is_read_back(spans, separator, dash):
    text = separator.join(
        f"{first}{dash}{first + more}" if more else str(first) for first, more in spans
    )
    assert list(node_list(text)) == [
        n for first, more in spans for n in range(first, first + more + 1)
    ]


@seeded
@given(NUMBERS)
def test_any_text_is_a_node_list_or_our_error(text):
    with contextlib.suppress(Unreadable):
        assert min(node_list(text)) >= 1


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    st.datetimes(),
    st.times(),
    NUMBERS,
    UNITS,
    st.sampled_from([*HEADER, "Total", "Note:"]),
)


@seeded
@given(st.lists(st.lists(CELLS, max_size=6), max_size=4))
def test_any_cells_give_a_table_or_checks_with_addresses(rows):
    table, checks = read([[*HEADER, "time"], *rows])
    assert all(check.cell for check in checks)
    for index in table.sound().nonzero()[0] if table else ():
        assert 0 < table["pitch"][index] < math.inf and table["passes"][index] >= 1
