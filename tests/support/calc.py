"""A running LibreOffice with a throw-away profile, worked through tests/libreoffice/driver.py."""

import os
import secrets
import shutil
import signal
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path

import pytest

from support.office import SOFFICE
from xlcalc.hosts.libreoffice import programs
from xlcalc.hosts.libreoffice.extension import channel

DRIVER = Path(__file__).parents[1] / "libreoffice" / "driver.py"
PATIENCE = 180  # seconds for one step, after which a hung LibreOffice is ended


@cache
def uno_python() -> str:
    if SOFFICE is None:
        pytest.skip("LibreOffice (soffice) is not installed")
    for python in (Path(SOFFICE).resolve().with_name("python"), "/usr/bin/python3"):
        found = shutil.which(python)
        if (
            found
            and not subprocess.run([found, "-c", "import uno"], capture_output=True).returncode
        ):
            return found
    pytest.skip("LibreOffice's Python support (python3-uno) is not installed")


class Calc:
    """Each method of the driver is a method here; a Path goes as its URL."""

    def __init__(self, office: subprocess.Popen, driver: subprocess.Popen) -> None:
        self.office = office
        self._channel = channel.Channel(driver.stdout, driver.stdin)

    def __getattr__(self, name: str):
        return partial(self._ask, name)

    def _ask(self, name: str, *arguments):
        plain = [each.as_uri() if isinstance(each, Path) else each for each in arguments]
        watchdog = threading.Timer(PATIENCE, self.end)
        watchdog.start()
        try:
            return self._channel.ask(None, name, *plain)
        finally:
            watchdog.cancel()

    def value(self, address: str):
        return self.values(address)[0][0]

    def end(self) -> None:
        if self.office.poll() is None:
            os.killpg(self.office.pid, signal.SIGKILL)


@contextmanager
def running(profile: Path, *, headless: bool = True, folder: Path | None = None) -> Iterator[Calc]:
    python, pipe = uno_python(), f"xlcalc-{secrets.token_hex(6)}"
    command = [SOFFICE, f"-env:UserInstallation={profile.as_uri()}", "--norestore", "--nologo"]
    command += [f"--accept=pipe,name={pipe};urp;", *(["--headless"] if headless else [])]
    environment = {**programs.environment(), "LC_ALL": "C.UTF-8"}
    with (
        subprocess.Popen(command, env=environment, cwd=folder, start_new_session=True) as office,
        subprocess.Popen(
            [python, "-B", DRIVER, pipe, Path(channel.__file__).parent],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as driver,
    ):
        calc = Calc(office, driver)
        try:
            yield calc
        finally:
            with suppress(channel.Fault, subprocess.TimeoutExpired):
                calc.quit()
                office.wait(30)
            calc.end()
            driver.kill()


def install(extension: Path, profile: Path) -> None:
    """As Tools > Extension Manager does. Calc finds the functions at its next start."""
    with running(profile) as calc:
        calc.install(extension)
