"""The whole `xlcalc run` of the DN 100 workbook, beside the import of the usual libraries."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BOOK = Path(__file__).parents[2] / "workbooks" / "valve-field.xlsx"
ROUNDS = 9


def seconds(arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as folder:
    jobs = {
        "imports": ["-c", "import numpy, scipy.linalg, pandas, openpyxl, matplotlib.pyplot"],
        "xlcalc run": ["-m", "xlcalc", "run", str(BOOK), "-o", f"{folder}/result.xlsx"],
        "xlcalc --help": ["-m", "xlcalc", "--help"],
    }
    # The jobs take turns, so that a change of load meets them alike. The first round warms up.
    rounds = [[seconds(job) for job in jobs.values()] for _ in range(ROUNDS + 1)][1:]
medians = dict(zip(jobs, map(statistics.median, zip(*rounds, strict=True)), strict=True))
for name, median in medians.items():
    print(f"{name:14} {median:.2f} s")
print(f"run / imports  {medians['xlcalc run'] / medians['imports']:.2f} (target: at most 2)")
