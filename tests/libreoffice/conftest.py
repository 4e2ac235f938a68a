"""One LibreOffice for all these tests, with the extension in a throw-away profile."""

import os
import shlex
import signal
import sys
import time
from pathlib import Path

import pytest

from support import calc as office
from xlcalc.hosts.libreoffice.install import build

collect_ignore = ["driver.py"]  # it runs in a Python that has UNO


class Python:
    """The interpreter that the extension is built with, behind a script that notes each start."""

    def __init__(self, folder: Path) -> None:
        self.path, self._starts = folder / "python", folder / "starts"
        self._starts.touch()
        starts, real = shlex.quote(str(self._starts)), shlex.quote(sys.executable)
        self.path.write_text(f'#!/bin/sh\necho $$ >> {starts}\nexec {real} "$@"\n')
        self.path.chmod(0o755)

    @property
    def processes(self) -> list[int]:
        return [int(line) for line in self._starts.read_text().split()]

    def end(self) -> None:
        os.kill(self.processes[-1], signal.SIGKILL)
        time.sleep(0.5)


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python") / "Мой Python 3"
    folder.mkdir()
    return Python(folder)


@pytest.fixture(scope="session")
def calc(tmp_path_factory, python):
    office.uno_python()
    folder = tmp_path_factory.mktemp("calc")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "executable", str(python.path))
        build(folder / "xlcalc.oxt")
    profile = folder / "Мой профиль"
    office.install(folder / "xlcalc.oxt", profile)
    # LibreOffice starts in a document's folder, and nothing may be imported from there.
    documents = folder / "documents"
    documents.mkdir()
    for module in ("xlcalc", "numpy", "json"):
        (documents / f"{module}.py").write_text("raise SystemExit('imported from a document')")
    with office.running(profile, folder=documents) as calc:
        yield calc
