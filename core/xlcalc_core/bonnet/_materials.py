"""The conductivity of bonnet metals at cryogenic temperatures, and how far it can be trusted."""

import math
from functools import cache

from xlcalc_core._common import KCAL_PER_HOUR, read_catalogue
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.bonnet._remarks import Remark
from xlcalc_core.properties._materials import Material, material_key, materials

_UNITS = {"W/(m·K)": 1.0, "kcal/(m·h·K)": KCAL_PER_HOUR}


@cache
def _rows() -> dict[str, list[dict[str, str]]]:
    groups: dict[str, list[dict[str, str]]] = {}
    for row in read_catalogue("xlcalc_core.bonnet", "materials.csv"):
        groups.setdefault(row["material"], []).append(row)
    return groups


@cache
def cryogenic_materials() -> tuple[Material, ...]:
    """The metals of RTM 26-07-174-74 and AISI 304. They have no heat capacity."""
    return tuple(
        Material(
            name,
            tuple(float(row["T [K]"]) for row in rows),
            tuple(float(row["conductivity"]) * _UNITS[row["unit"]] for row in rows),
            source=rows[-1]["source"],
        )
        for name, rows in _rows().items()
    )


@cache
def _by_key() -> dict[str, Material]:
    return {
        material_key(name): entry
        for entry in cryogenic_materials()
        for name in (entry.name, *_rows()[entry.name][0]["other names"].split(";"))
        if name
    }


def find_cryogenic(name: str) -> Material | None:
    """The catalogue's entry under any of its names, if there is one."""
    return _by_key().get(material_key(name.replace(",", ".")))


def bonnet_material(name: str) -> Material:
    """A cryogenic material by name, or else one of the general catalogue.

    >>> round(float(bonnet_material("12Х18Н10Т").conductivity_at(300)), 2)
    14.3
    """
    general = {material_key(entry.name): entry for entry in materials()}
    if found := find_cryogenic(name) or general.get(material_key(name)):
        return found
    raise CalculationError(
        msg(
            "The material '{name}' is not known. Give its conductivity in a Materials table, or "
            "use one of {names}.",
            name=name,
            names=", ".join(_rows()),
        ),
        "material",
    )


def standings(material: Material) -> list[str]:
    """For each row: read, doubtful, replaced or sound if it is the catalogue's, else own."""
    entry = find_cryogenic(material.name)
    if entry is None:
        return ["own"] * len(material.temperatures)
    ours = list(zip(entry.temperatures, entry.conductivity, _rows()[entry.name], strict=True))
    constant = len(material.temperatures) == 1  # then its temperature means nothing
    return [
        next(
            (
                row["standing"]
                for at, known, row in ours
                if (constant or abs(at - temperature) < 0.5)
                and math.isclose(known, value, rel_tol=1e-3)
            ),
            "own",
        )
        for temperature, value in zip(material.temperatures, material.conductivity, strict=True)
    ]


def material_doubts(material: Material) -> tuple[Remark, ...]:
    """The catalogue's uncertain values that a material holds, be it the entry itself or a copy.

    >>> [doubt.label for doubt in material_doubts(bonnet_material("12Kh18N9T"))]
    ['conductivity of 12Kh18N9T (best reading)', 'conductivity of 12Kh18N9T at 80 K (doubtful)']
    >>> material_doubts(bonnet_material("AISI 304"))
    ()
    """
    found = standings(material)
    if found == ["read"]:
        found.append("constant")
    texts = _doubts(material.name)
    return tuple(
        Remark("doubt", text, "material", label)
        for word, (label, text) in texts.items()
        if word in found
    )


def _doubts(name: str) -> dict[str, tuple[str, str]]:
    replaced = msg("conductivity of {name} below 300 K (replaced)", name=name)
    return {
        "read": (
            msg("conductivity of {name} (best reading)", name=name),
            msg(
                "The conductivity of {name} is a best reading of a damaged copy of "
                "RTM 26-07-174-74. Give your own in a Materials table; a higher one is the safe "
                "side.",
                name=name,
            ),
        ),
        "constant": (
            replaced,
            msg(
                "RTM 26-07-174-74 gives the conductivity of {name} at 300 K only, and it is held "
                "constant. The cold alloy conducts less, so the top is on the safe side.",
                name=name,
            ),
        ),
        "doubtful": (
            msg("conductivity of {name} at 80 K (doubtful)", name=name),
            msg(
                "The conductivity of {name} at 80 K is doubtful: it is over a third above that of "
                "like steels. If it is too high, the top is on the safe side.",
                name=name,
            ),
        ),
        "replaced": (
            replaced,
            msg(
                "The standard's conductivity of {name} at 80 K is illegible. Below 300 K it is "
                "replaced by NIST's curve for AISI 304, scaled to the value at 300 K.",
                name=name,
            ),
        ),
    }
