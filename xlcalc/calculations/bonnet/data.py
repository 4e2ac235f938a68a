"""The materials and the frost table that a workbook's bonnets use."""

from dataclasses import dataclass, field

from xlcalc.calculations.bonnet.sheets import FROST
from xlcalc.calculations.materials import MATERIALS, read_materials
from xlcalc.tables.checks import InputError
from xlcalc.tables.inputs import Inputs
from xlcalc.tables.table import Table
from xlcalc_core._common import ZERO_CELSIUS
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.bonnet import FrostTable, bonnet_material
from xlcalc_core.bonnet._materials import find_cryogenic
from xlcalc_core.properties import Material
from xlcalc_core.properties._materials import material_key


@dataclass
class Data:
    """``own`` is the Materials sheet and ``frost`` the Frost sheet, if there is one."""

    own: dict[str, Material | None]
    frost: FrostTable | None
    built_in: dict[str, Material] = field(default_factory=dict)  # those used so far

    def material(self, name: str, argument: str) -> Material:
        """The user's table also overrides a built-in material that goes by another of its names."""
        key, entry = material_key(name), find_cryogenic(name)
        if key not in self.own and entry:
            key = next((other for other in self.own if find_cryogenic(other) is entry), key)
        if key in self.own:
            if found := self.own[key]:
                return found
            text = msg("The rows of '{name}' in the Materials table have errors.", name=name)
            raise CalculationError(text, argument)
        try:
            found = bonnet_material(name)
        except CalculationError as fault:
            raise CalculationError(fault.message, argument) from None
        return self.built_in.setdefault(found.name, found)


def read_data(inputs: Inputs) -> Data:
    """A data sheet that cannot be read refuses the input: the built-in data would be a guess."""
    if any(inputs.has(schema) and inputs.table(schema) is None for schema in (MATERIALS, FROST)):
        raise InputError(inputs.checks)
    own, table = read_materials(inputs), inputs.table(FROST)
    if table is not None and not table:
        text = msg("The frost table has no rows, so the standard's is used.")
        inputs.report("assumption", table.sheet, "", text)
    return Data(own, _frost(table, inputs) if table else None)


def _frost(table: Table, inputs: Inputs) -> FrostTable:
    if not table.sound().all():
        raise InputError(inputs.checks)
    cells: dict[tuple[float, float], int] = {}
    for index, pair in enumerate(zip(table["humidity"], table["medium"], strict=True)):
        first = cells.setdefault((round(pair[0], 9), round(pair[1], 9)), index)
        if first != index:
            text = f"Row {table.rows[first]} has the same humidity and medium. Keep one of them."
            table.error(index, "humidity", text)
    humidities, media = (tuple(sorted(set(axis))) for axis in zip(*cells, strict=True))
    gap = next(((h, m) for h in humidities for m in media if (h, m) not in cells), None)
    if gap:
        table.error(
            next(index for pair, index in cells.items() if pair[0] == gap[0]),
            "humidity",
            f"There is no row for {gap[0] * 100:g} % and {gap[1] - ZERO_CELSIUS:g} °C. Give every "
            "humidity a row for every medium.",
        )
    if not table.sound().all():
        raise InputError(inputs.checks)
    thickness = table["frost thickness"]
    rows = tuple(tuple(thickness[cells[h, m]] for m in media) for h in humidities)
    return FrostTable(humidities, media, rows)
