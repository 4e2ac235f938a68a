"""Solids: property tables against temperature, and the built-in catalogue."""

import difflib
import re
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import ArrayLike

from xlcalc_core._common import KCAL, KCAL_PER_HOUR, ZERO_CELSIUS, Floats, read_catalogue
from xlcalc_core._messages import CalculationError, msg

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"
_LATIN = "a,b,v,g,d,e,e,zh,z,i,y,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya,i,i,e,g"
_TRANSLITERATION = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(","), strict=True)))
_LOOKALIKES = str.maketrans("abcehkmoptxy", "авсенкмортху")


def material_key(name: str) -> str:
    """One spelling for a grade, whichever alphabet it was typed in.

    >>> {material_key(name) for name in ("12Kh18N10T", "12Х18Н10Т", "12X18H10T")}
    {'12kh18n10t'}
    """
    key = re.sub(r"[\s_]", "", name.casefold())
    key = re.sub(r"^(сталь|ст\.?)(?=\d|х|$)", "steel", key).replace("бронза", "bronze")
    if re.fullmatch(r"(steel)?\d+", key):
        return key
    key = re.sub(r"^steel(?=\d*(х|x|kh))", "", key)
    # A grade typed with Latin letters that look like the Cyrillic ones.
    if re.fullmatch(r"[\dabcehkmoptxyа-я.-]+", key) and re.search(r"[xа-я]", key):
        key = key.translate(_LOOKALIKES)
    return key.translate(_TRANSLITERATION)


@dataclass(frozen=True)
class Material:
    """Properties at rising temperatures [K], linear between the rows and extended past them.

    ``conductivity`` is in W/(m·K). ``heat_capacity`` is per volume, J/(m³·K); a steady
    calculation needs none. One row means constant properties.
    """

    name: str
    temperatures: tuple[float, ...]
    conductivity: tuple[float, ...]
    heat_capacity: tuple[float, ...] | None = None
    source: str = ""

    def __post_init__(self) -> None:
        for argument in ("temperatures", "conductivity", "heat_capacity"):
            values = getattr(self, argument)
            if values is None:
                continue
            values = tuple(map(float, values))
            object.__setattr__(self, argument, values)
            if not values or len(values) != len(self.temperatures):
                text = msg("{name}: give each property at every temperature.", name=self.name)
                raise CalculationError(text, argument)
            if not all(0 < value < np.inf for value in values):
                text = msg("{name}: every property must be above zero.", name=self.name)
                raise CalculationError(text, argument)
        if any(later <= earlier for earlier, later in pairwise(self.temperatures)):
            text = msg("{name}: the temperatures must rise from row to row.", name=self.name)
            raise CalculationError(text, "temperatures")

    def conductivity_at(self, temperature: ArrayLike) -> Floats:
        """W/(m·K) at a temperature in K."""
        return self._at(self.conductivity, temperature)

    def heat_capacity_at(self, temperature: ArrayLike) -> Floats:
        """J/(m³·K) at a temperature in K."""
        if self.heat_capacity is None:
            text = msg("{name} has no heat capacity: add it to its table.", name=self.name)
            raise CalculationError(text, "heat_capacity")
        return self._at(self.heat_capacity, temperature)

    def range_warnings(self, lowest: float, highest: float) -> tuple[str, ...]:
        """What to tell a user who uses this table between two temperatures [K]."""
        first, last = self.temperatures[0], self.temperatures[-1]
        if first == last or (lowest >= first - 1e-6 and highest <= last + 1e-6):
            return ()
        return (
            msg(
                "{name} is used from {lowest:.1f} to {highest:.1f} °C, but its table covers "
                "{first:g} to {last:g} °C and was extended linearly. Add rows for this range.",
                name=self.name,
                lowest=lowest - ZERO_CELSIUS,
                highest=highest - ZERO_CELSIUS,
                first=first - ZERO_CELSIUS,
                last=last - ZERO_CELSIUS,
            ),
        )

    def _at(self, values: tuple[float, ...], temperature: ArrayLike) -> Floats:
        at = np.asarray(temperature, dtype=float)
        if len(values) == 1:
            return np.full(at.shape, values[0])
        x, y = np.array(self.temperatures), np.array(values)
        row = np.clip(np.searchsorted(x, at) - 1, 0, len(x) - 2)
        result = y[row] + (y[row + 1] - y[row]) / (x[row + 1] - x[row]) * (at - x[row])
        if not np.all(result > 0):
            raise CalculationError(
                msg(
                    "The table of {name}, extended to {at:.0f} °C, gives a property that is not "
                    "above zero. Add rows that cover this temperature.",
                    name=self.name,
                    at=float(at.flat[np.argmin(result)]) - ZERO_CELSIUS,
                ),
                "temperature",
            )
        return result


@cache
def materials() -> tuple[Material, ...]:
    """The built-in catalogue."""
    found = []
    table = read_catalogue("xlcalc_core.properties", "materials.csv")
    for name, group in groupby(table, key=lambda row: row["material"]):
        rows = list(group)
        found.append(
            Material(
                name,
                tuple(float(row["T [°C]"]) + ZERO_CELSIUS for row in rows),
                tuple(float(row["conductivity [kcal/(m·h·K)]"]) * KCAL_PER_HOUR for row in rows),
                tuple(float(row["heat capacity [kcal/(m³·K)]"]) * KCAL for row in rows),
                rows[0]["source"],
            )
        )
    return tuple(found)


def material(name: str) -> Material:
    """A material of the built-in catalogue.

    >>> round(float(material("сталь 20").conductivity_at(273.15)), 2)
    51.14
    """
    known = {material_key(entry.name): entry for entry in materials()}
    key = material_key(name)
    if key in known:
        return known[key]
    close = difflib.get_close_matches(key, known, n=len(known), cutoff=0)
    raise CalculationError(
        msg(
            "The material '{name}' is not in the catalogue, which has {names}.",
            name=name,
            names=", ".join(known[entry].name for entry in close),
        ),
        "material",
    )
