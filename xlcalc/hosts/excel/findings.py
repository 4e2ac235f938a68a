"""The errors and warnings of a sheet's formulas, once Excel has calculated them."""

from xlcalc.functions.evaluate import evaluate
from xlcalc.hosts.excel import formulas
from xlcalc.hosts.excel.arguments import Arguments
from xlcalc.hosts.excel.reader import Contents
from xlcalc.hosts.excel.values import as_rows
from xlcalc.tables.cells import Cell, CellError, address
from xlcalc.tables.checks import Check
from xlcalc_core._messages import msg


def formula_checks(contents: Contents, arguments: Arguments, has_functions: bool) -> list[Check]:
    """This also gives each error cell its reason, for the input table that reads it."""
    grid, checks, unread = contents.grid, [], []
    for (row, column), formula in contents.formulas.items():
        cell, shown = address(row, column), grid.get(row, column)
        failures: list[tuple[int, int, CellError]] = []
        calls = [call for call in formulas.calls(formula) if call.name != "WHY"]
        for call in calls:
            values = arguments.of(call, grid.name)
            if values is None:
                unread.append(cell)
                continue
            answer = evaluate(call.name, values)
            checks += [Check("warning", grid.name, cell, text) for text in answer.warnings]
            failures += [
                (row + down, column + across, value)
                for down, line in enumerate(as_rows(answer.value))
                for across, value in enumerate(line)
                if isinstance(value, CellError) and value.reason
            ]
        # An error that IFERROR has caught is not in the sheet, and is not reported.
        failed = {(r, c): error for r, c, error in reversed(failures) if grid.get(r, c) == error}
        if isinstance(shown, CellError) and (row, column) not in failed:
            failed[row, column] = CellError(shown.code, cause(shown, bool(calls), has_functions))
        for (r, c), error in sorted(failed.items()):
            grid.rows[r][c] = error
            if error.reason:
                text = msg("{code} {reason}", code=error.code, reason=error.reason)
                checks.append(Check("error", grid.name, address(r, c), text))
    if unread:
        text = msg(
            "The warnings of {count} function calls, from this cell on, could not be collected "
            "in Excel. WHY gives them for one cell, and `xlcalc run` for the whole workbook.",
            count=len(unread),
        )
        checks.append(Check("warning", grid.name, unread[0], text))
    return checks


def cause(shown: Cell, calls_ours: bool, has_functions: bool) -> str:
    """Why a cell holds an error that none of our functions has given."""
    if calls_ours and not has_functions:
        return msg(
            "Cell functions need Excel for Windows. Save and close the workbook, and calculate "
            "it with `xlcalc run`."
        )
    if calls_ours and shown == CellError("#NAME?"):
        return msg("Excel does not know a name in this formula. Press Repair links.")
    if calls_ours and shown == CellError("#N/A"):
        return msg(
            "If Python was not running when this cell was calculated, press Repair links. "
            "Otherwise, check the formula."
        )
    if shown == CellError("#N/A"):
        return ""  # the usual way to say "no value"
    return msg("The formula gives an error. Check it and the cells that it reads.")
