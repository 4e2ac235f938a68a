"""The declaration of WHY, which `evaluate` answers itself."""

from xlcalc.functions.evaluate import Argument, Evaluation, evaluate
from xlcalc.functions.registry import cell_function
from xlcalc.tables.schema import Column, Kind

MOST_ARGUMENTS = 14


@cell_function(
    "WHY",
    "The cause of a function's error, or the equation, regime and warnings behind its number.",
    Column("name", Kind.TEXT, "The function's name, in quotes."),
    *(
        Column(f"argument_{n}", Kind.ANY, f"The function's argument {n}.", optional=True)
        for n in range(1, MOST_ARGUMENTS + 1)
    ),
    example='=WHY("LMTD",100,60,20,110)',
    category="Explanation",
)
def why(*arguments: Argument) -> Evaluation:
    return evaluate("WHY", arguments)
