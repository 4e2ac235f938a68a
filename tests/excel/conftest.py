import tempfile

import pytest

from support.books import make_book
from support.excel_engine import running_excel


@pytest.fixture
def excel(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with running_excel() as running:
        yield running


@pytest.fixture
def opened(excel, tmp_path):
    """Opens ``{sheet: rows}`` as a workbook."""
    return lambda sheets, name="book.xlsx": excel.open(make_book(tmp_path / name, sheets))
