"""The .oxt, and installing it with LibreOffice's own unopkg."""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
from lxml import etree

from support.calc import uno_python
from xlcalc import InputError
from xlcalc.hosts.libreoffice import install, package, programs


def test_the_extension_is_for_libreoffices_older_python(tmp_path):
    install.build(path := tmp_path / "xlcalc.oxt")
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    listed = etree.fromstring(files["META-INF/manifest.xml"]).xpath(
        "*/@*[local-name()='full-path']"
    )
    assert len(listed) == 4 and set(listed) <= set(files)
    imported = set()
    for name in (name for name in files if name.endswith(".py")):
        for node in ast.walk(ast.parse(files[name], feature_version=(3, 8))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {
        "com",
        "org",
        "uno",
        "unohelper",
        "xlcalc_extension",
    }


def test_a_wrong_file_name_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.oxt"):
        install.build(tmp_path / "book.xlsx")


def test_without_libreoffice(monkeypatch):
    monkeypatch.setattr(programs, "unopkg", lambda: None)
    assert install.status()[0] is None
    for command in (install.install, install.remove):
        with pytest.raises(InputError, match="LibreOffice was not found"):
            command()


@pytest.mark.parametrize(
    ("platform", "program"),
    [
        ("win32", "Program Files/LibreOffice/program/unopkg.com"),
        ("darwin", "Applications/LibreOffice.app/Contents/MacOS/unopkg"),
    ],
)
def test_libreoffice_is_found_off_the_path(monkeypatch, tmp_path, platform, program):
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch()
    monkeypatch.setattr(shutil, "which", lambda command: None)
    monkeypatch.setattr(programs, "_registered", lambda: iter(()))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path / "Program Files"))
    monkeypatch.setenv("HOME", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        found = programs.unopkg()
    assert found == tmp_path / program


@pytest.fixture
def home(monkeypatch):
    """A throw-away home folder, and so a throw-away profile."""
    uno_python()
    with tempfile.TemporaryDirectory(suffix=" дом") as folder:
        monkeypatch.setenv("HOME", folder)
        monkeypatch.setenv("XDG_CONFIG_HOME", f"{folder}/.config")
        monkeypatch.setenv("LC_ALL", "C.UTF-8")
        yield Path(folder)


@pytest.fixture
def ordinary_user(home, monkeypatch):
    """Under root, unopkg runs as nobody, who is given the home folder and the file to install."""
    if os.geteuid() != 0:
        return
    real_run, group = subprocess.run, pytest.importorskip("pwd").getpwnam("nobody").pw_gid

    def run(command, **options):
        if command[-1].endswith(".oxt"):
            command = [*command[:-1], shutil.copy(command[-1], home)]
            shutil.chown(command[-1], "nobody")
        return real_run(command, user="nobody", group=group, extra_groups=[], cwd=home, **options)

    shutil.chown(home, "nobody")
    monkeypatch.setattr(subprocess, "run", run)


def test_install_status_and_remove(ordinary_user, monkeypatch):
    assert "is installed" in install.install()
    assert install.status() == (
        True,
        f"The LibreOffice extension is installed and uses {sys.executable}.",
    )
    with monkeypatch.context() as patch:
        patch.setattr(package, "edition", lambda: "the next")
        sound, text = install.status()
        assert not sound and "another xlcalc" in text
        install.install()
        assert install.status()[0]
    assert "is removed" in install.remove()
    sound, text = install.status()
    assert sound is False and "not installed" in text
    assert "not installed" in install.remove()


def test_another_python_first_on_the_path_does_no_harm(ordinary_user, home, monkeypatch):
    """An active virtual environment is one. This one has a library that cannot be loaded."""
    other = home / "other"
    for minor in range(9, 20):
        (other / f"lib/python3.{minor}/lib-dynload").mkdir(parents=True)
        (other / f"lib/python3.{minor}/os.py").touch()
    (other / "bin").mkdir()
    (other / "bin/python3").touch(mode=0o755)
    monkeypatch.setenv("PATH", str(other / "bin"), prepend=os.pathsep)
    assert "is installed" in install.install()
    assert install.status()[0]


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="needs root")
def test_root_is_told_what_to_do(home):
    with pytest.raises(InputError, match="without sudo"):
        install.install()
    assert install.status()[0] is None
