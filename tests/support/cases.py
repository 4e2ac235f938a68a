"""A reference case: one row of the verification page, and one test."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    name: str
    source: str
    expected: float
    ours: float
    tolerance: float
    unit: str = ""
