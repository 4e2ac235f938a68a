"""Oversized models and studies, each tried under a cap on memory and on processor time."""

import os
import subprocess
import sys

import pytest

from support.books import make_book
from support.field import dn100, nafems_cylinder, settings

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from xlcalc.cli import main
main(["run", sys.argv[1]])
"""
BONNETS = ["variant", "material", "medium", "ambient", "length", "outer diameter", "inner diameter"]
STUDY = [
    "a",
    "12Kh18N10T",
    "-196..-100 step 0.01",
    "0..40 step 0.01",
    "0.1..1 step 1e-4",
    0.05,
    0.04,
]
OUTPUTS = settings(
    cell_size=2e-4, end_time=1e4, output_times="1..10000 step 1", initial_temperature=0
)
CASES = {
    "nodes": (
        nafems_cylinder() | {"Settings": settings(analysis="steady", cell_size=1e-7)},
        "Settings!B3",
    ),
    "steps": (dn100() | {"Steps": [["step", "count"], [1, 1e12]]}, "Steps!B2"),
    "node list": (dn100() | {"Groups": [["group", "nodes"], ["a", "1-999999999"]]}, "Groups!B2"),
    "field values": (nafems_cylinder() | {"Settings": OUTPUTS}, "Settings!B4"),
    "study": ({"Bonnets": [BONNETS, STUDY]}, "Bonnets!C2"),
    "many studies": (
        {
            "Bonnets": [
                BONNETS,
                *(
                    [f"v{n}", *STUDY[1:3], 20, f"0.1..{1 + n / 1e4} step 1e-5", *STUDY[5:]]
                    for n in range(1000)
                ),
            ]
        },
        "Bonnets!",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_refusal_is_quick_and_names_the_cell(tmp_path, case):
    sheets, place = CASES[case]
    command = [sys.executable, "-c", CAPPED, make_book(tmp_path / "a.xlsx", sheets)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 2
    assert any(place in line and "limit" in line for line in done.stderr.splitlines()), done.stderr
