"""The cell function BONNET."""

from dataclasses import replace
from functools import partial

from xlcalc.functions.registry import Answer, cell_function
from xlcalc.tables.cells import Block
from xlcalc.tables.schema import Column, Kind


@cell_function(
    "BONNET",
    "Rates cryogenic valve bonnets: top temperature, frost length, required length and heat leak. "
    "A Bonnets table with its header goes in, and the table of results spills out.",
    Column("table", Kind.TABLE, "A Bonnets table, header included."),
    Column(
        "materials",
        Kind.TABLE,
        "A Materials table, header included, that adds to and overrides the built-in metals.",
        optional=True,
    ),
    Column(
        "frost",
        Kind.TABLE,
        "A Frost table, header included, in place of the standard's.",
        optional=True,
    ),
    example='=BONNET({"variant","material","medium","ambient","length","outer diameter",'
    '"inner diameter";"DN 50","12Kh18N10T",-196,20,0.6,0.05,0.04})',
    category="Whole calculations",
)
def bonnet(table: Block, materials: Block | None, frost: Block | None) -> Answer:
    from xlcalc.calculations.bonnet import BONNET
    from xlcalc.calculations.bonnet.job import prepare
    from xlcalc.calculations.bonnet.results import RESULTS
    from xlcalc.functions.live import run_live

    quick = replace(BONNET, prepare=partial(prepare, results_only=True))
    tables = dict(zip(BONNET.schemas, (table, materials, frost), strict=True))
    return run_live(quick, tables, RESULTS)
