"""LMTD over 100,000 rows in the core, beside a loop over ht.

Run: python tests/benchmarks/lmtd.py

Each side gets its input as it likes it best: arrays for ours, plain floats for ht.
"""

import time
import timeit

import ht
import numpy as np

from xlcalc_core.exchangers import lmtd

ROWS = 100_000
TARGET = 15


def best(job, number: int) -> float:
    return min(timeit.repeat(job, timer=time.process_time, number=number, repeat=7)) / number


def main() -> None:
    rows = np.random.default_rng(1).uniform((400, 360, 280, 320), (450, 390, 310, 350), (ROWS, 4))
    columns, plain, peer = rows.T.copy(), rows.tolist(), ht.LMTD
    np.testing.assert_allclose(lmtd(*columns), [peer(*row) for row in plain], rtol=1e-8)
    ours = best(lambda: lmtd(*columns), 20)
    theirs = best(lambda: [peer(a, b, c, d) for a, b, c, d in plain], 1)
    print(f"{ROWS:,} rows: xlcalc {ours * 1e3:.2f} ms, a loop over ht {theirs * 1e3:.1f} ms")
    print(f"{theirs / ours:.1f} times faster (target: {TARGET})")


if __name__ == "__main__":
    main()
