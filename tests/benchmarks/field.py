"""The field solver beside FiPy on one 124-step job, and its growth to 100,000 cells.

Run: python tests/benchmarks/field.py [--quick]

The job is a steel ring, heated from its bore, with the steps and the two shocks of the DN 100
example and properties that vary with temperature. Both sides are timed from mesh to last step,
in processor time on one thread. Each size of the growth table runs in a process of its own.
"""

# ruff: noqa: E402
import os

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import resource
import subprocess
import sys
import time

import numpy as np

from xlcalc_core.conduction import (
    Block,
    Medium,
    Schedule,
    Surface,
    mesh,
    transient_field,
)
from xlcalc_core.properties import material

STEPS = np.tile(
    np.repeat(
        [0.5, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600], [10, 5, 3, 3, 6, 5, 5, 8, 6, 6, 5]
    ),
    2,
)
STEEL = material("steel 20")
WATER = Schedule((0, 10, 36000, 36010), (293.15, 463.15, 463.15, 293.15))
BORE, WALL, ALPHA, AIR, ALPHA_AIR = 0.057, 0.048, 2200.0, 293.15, 8.0
CHECKED = 360.0  # s; the two fields are compared here


def ours(across, along, steps=STEPS):
    size = WALL / across
    rim, height = BORE + WALL, along * size
    surfaces = [
        Surface(Medium("air", AIR, ALPHA_AIR), BORE, rim, height, height),
        Surface(Medium("water", WATER, ALPHA), BORE, BORE, 0, height),
    ]
    body = Block("ring", STEEL, BORE, rim, 0, height)
    network = mesh([body], surfaces, cell_size=size, wall_refinement=1)
    assert len(network) == across * along
    solution = transient_field(network, steps=steps, output_times=[CHECKED])
    assert solution.balance.error < 1e-8
    return solution.fields[0]


def fipy(across, along):
    from fipy import (
        CellVariable,
        CylindricalGrid2D,
        DiffusionTerm,
        ImplicitSourceTerm,
        TransientTerm,
    )
    from fipy.solvers.scipy import LinearLUSolver

    size = WALL / across
    grid = CylindricalGrid2D(dr=size, dz=size, nr=across, nz=along, origin=((BORE,), (0,)))
    field = CellVariable(grid, value=AIR, hasOld=True)
    conductivity, capacity, sink, source = (CellVariable(grid, value=1.0) for _ in range(4))
    diffusion = DiffusionTerm(conductivity.harmonicFaceValue)
    equation = TransientTerm(capacity) == diffusion - ImplicitSourceTerm(sink) + source
    r, z = np.array(grid.cellCenters)
    wet = (r < BORE + size) * BORE / (r * size)  # face area per volume
    dry = (z > (along - 1) * size) / size
    solver, now = LinearLUSolver(), 0.0
    for step in STEPS:
        now += step
        field.updateOld()
        old = np.array(field.value)
        conductivity.value = own = STEEL.conductivity_at(old)
        capacity.value = STEEL.heat_capacity_at(old)
        water, air = wet / (1 / ALPHA + size / 2 / own), dry / (1 / ALPHA_AIR + size / 2 / own)
        sink.value = water + air
        source.value = water * WATER.at(now) + air * AIR
        equation.solve(field, dt=step, solver=solver)
        if now == CHECKED:
            kept = np.array(field.value)
    return kept


def timed(job, *arguments, repeats=1):
    best = np.inf
    for _ in range(repeats):
        start = time.process_time()
        answer = job(*arguments)
        best = min(best, time.process_time() - start)
    return best, answer


def compare():
    print("cells   xlcalc [s]   FiPy [s]   ratio   target   fields differ by [K]")
    ours(5, 17), fipy(3, 3)  # imports are not timed
    for across, along, target, repeats in ((7, 12, 200, 20), (30, 30, 50, 5), (95, 95, 10, 2)):
        mine, field = timed(ours, across, along, repeats=repeats)
        theirs, other = timed(fipy, across, along)
        print(
            f"{across * along:5} {mine:12.4f} {theirs:10.2f} {theirs / mine:7.0f} {target:8}"
            f" {np.abs(field - other).max():12.4f}"
        )


def grow(sides):
    print("  cells   steps   time [s]   per cell and step [µs]   peak memory [MB] (target: 2000)")
    sys.stdout.flush()
    for side, cuts in sides:
        subprocess.run([sys.executable, __file__, "--one", str(side), str(cuts)], check=True)
    print()


def one(side, cuts):
    ours(5, 17)
    steps = np.repeat(STEPS / cuts, cuts)
    seconds, _ = timed(ours, side, side, steps)
    unit = 1 if sys.platform == "darwin" else 1024
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    each = 1e6 * seconds / side**2 / len(steps)
    print(f"{side**2:7} {len(steps):7} {seconds:10.2f} {each:16.2f} {memory:22.0f}", flush=True)


if __name__ == "__main__":
    if "--one" in sys.argv:
        one(*map(int, sys.argv[-2:]))
    else:
        # First, while this process is small: a child inherits its parent's peak memory.
        if "--quick" not in sys.argv:
            # Ten times the steps on one size shows that memory does not follow them.
            grow([(32, 1), (55, 1), (100, 1), (100, 10), (173, 1), (317, 1)])
        compare()
