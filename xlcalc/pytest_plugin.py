"""The pytest fixture. pytest loads this module in every project, so it imports nothing heavy."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from xlcalc.testing import Workbook


@pytest.fixture
def xlcalc_workbook(request: pytest.FixtureRequest) -> Callable[[str | os.PathLike[str]], Workbook]:
    """Open a workbook in memory. A relative path starts beside the test, or at pytest's root."""
    from xlcalc.testing import Workbook

    def open_workbook(path: str | os.PathLike[str]) -> Workbook:
        places = [request.path.parent / path, request.config.rootpath / path, Path(path)]
        return Workbook(next((place for place in places if place.exists()), places[0]))

    return open_workbook
