"""10,000 rows with 30,000 formulas: xlcalc opens, recalculates and saves; pycel only calculates."""

import math
import random
import sys
import tempfile
import time
import types
from pathlib import Path

import openpyxl
import xlsxwriter

ROWS = 10_000
TARGET = 15


def lmtd(hot_in, hot_out, cold_in, cold_out):
    first, second = hot_in - cold_out, hot_out - cold_in
    return (first - second) / math.log(first / second)


def make(path: Path) -> None:
    draw = random.Random(1).uniform
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        for row in range(1, ROWS + 1):
            inputs = [draw(120, 150), draw(70, 90), draw(10, 20), draw(30, 50), draw(1, 9)]
            sheet.write_row(row - 1, 0, inputs)
            formulas = [
                f"=LMTD(A{row},B{row},C{row},D{row})",
                f"=E{row}*F{row}*850/1000",
                f"=IF(G{row}>300,ROUND(G{row},1),SQRT(G{row}))",
            ]
            for column, formula in enumerate(formulas, 5):
                sheet.write_formula(row - 1, column, formula, None, "")  # with no stored value
        sheet.write_formula(0, 9, f"=SUM(H1:H{ROWS})", None, "")


def ours(path: Path, output: Path) -> float:
    import xlcalc

    start = time.process_time()
    assert xlcalc.run(path, output).ok
    return time.process_time() - start


def theirs(path: Path) -> tuple[float, float]:
    from pycel import ExcelCompiler

    plugin = sys.modules["lmtd_plugin"] = types.ModuleType("lmtd_plugin")
    plugin.lmtd = lmtd
    start = time.process_time()
    compiler = ExcelCompiler(str(path), plugins=("lmtd_plugin",))
    total = compiler.evaluate("Data!J1")
    return time.process_time() - start, total


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "rows.xlsx"), Path(folder, "calculated.xlsx")
        make(path)
        first = ours(path, output)
        best = min(ours(path, output) for _ in range(3))
        total = openpyxl.load_workbook(output, data_only=True, read_only=True)["Data"]["J1"].value
        print(f"xlcalc, recalculated and saved: {best:.2f} s ({first:.2f} s with its imports)")
        slow, expected = theirs(path)
    assert math.isclose(total, expected, rel_tol=1e-9), (total, expected)
    print(f"pycel, calculated: {slow:.1f} s; the totals agree")
    print(f"ratio: {slow / best:.1f} (target: at least {TARGET})")


if __name__ == "__main__":
    main()
