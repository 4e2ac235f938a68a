"""The error of a solution, by Richardson's comparison with finer rings and finer steps."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcalc_core._common import Floats
from xlcalc_core.conduction._network import refined
from xlcalc_core.conduction._results import Error, ErrorEstimate, Solution, peak
from xlcalc_core.conduction._run import Plan, run

Progress = Callable[[float], None]


def estimate(
    plan: Plan, solution: Solution, in_time: Progress | None, in_space: Progress | None
) -> dict[str, ErrorEstimate]:
    """Halving a method of order p removes 1 − 2⁻ᵖ of its error."""
    times = solution.times
    same = replace(plan, output_times=np.zeros(1), ends=times[1:] if plan.end else None)
    halved = solution
    if plan.end:
        ends = np.column_stack([(times[:-1] + times[1:]) / 2, times[1:]]).ravel()
        halved = run(replace(same, ends=ends), in_time)
    initial = None if plan.initial is None else np.repeat(plan.initial, 4)
    finer = replace(same, network=refined(plan.network), watch=plan.watch.refined())
    split = run(replace(finer, initial=initial), in_space)

    by_space, by_time = 4 / 3, 2.0 if plan.tolerance is None else 4 / 3
    kinks = plan.corners

    def peaks(of: Solution, name: str) -> Floats:
        found = peak(of.times, of.history[name], kinks)
        return np.array([found.max, found.min])

    estimates = {}
    for name in (*plan.watch.groups, *plan.watch.probes, *plan.watch.differences):
        values, own = solution.history[name], peaks(solution, name)
        space = by_space * (values - split.history[name])
        time = by_time * (values - halved.history[name][::2])
        worst = int(np.abs(space + time).argmax())
        peak_space = by_space * (own - peaks(split, name))
        # Given steps report the highest step, which also misses what lies between two of them.
        reported = np.array([solution.peaks[name].max, solution.peaks[name].min])
        peak_time = by_time * (own - peaks(halved, name)) + reported - own
        estimates[name] = ErrorEstimate(
            Error(float(peak_space[0]), float(peak_time[0])),
            Error(float(peak_space[1]), float(peak_time[1])),
            Error(float(space[worst]), float(time[worst])),
            float(times[worst]),
        )
    return estimates
