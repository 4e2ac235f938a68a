import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.mark.parametrize("file", sorted(HERE.glob("verification/*.py")), ids=lambda file: file.stem)
def test_each_reference_case_is_met_and_is_on_the_page(file):
    cases = runpy.run_path(str(file))["cases"]()
    page = (HERE.parent / "docs" / "verification.md").read_text(encoding="utf-8")
    assert cases
    assert [case for case in cases if not abs(case.ours - case.expected) <= case.tolerance] == []
    assert [case.name for case in cases if case.name.replace("|", "\\|") not in page] == []
