"""Where LibreOffice is on this computer, and how to start it."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def unopkg() -> Path | None:
    """LibreOffice's installer of extensions. The one on the PATH comes first."""
    # On Windows the .com is the one that writes to a console.
    name = "unopkg.com" if sys.platform == "win32" else "unopkg"
    return next((folder / name for folder in _folders() if (folder / name).is_file()), None)


def environment() -> dict[str, str]:
    """Our environment, without what would lead LibreOffice's own Python astray."""
    variables = {k: v for k, v in os.environ.items() if not k.upper().startswith("PYTHON")}
    if sys.platform == "linux":
        # It takes the library of the first python3 on the PATH, such as a virtual environment's.
        variables["PATH"] = os.pathsep.join(["/usr/bin", variables.get("PATH", os.defpath)])
    return variables


def _folders() -> Iterator[Path]:
    for command in ("unopkg", "soffice", "libreoffice"):
        if found := shutil.which(command):
            yield Path(found).resolve().parent
    if sys.platform == "win32":
        yield from _registered()
        for variable in ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"):
            if root := os.environ.get(variable):
                yield Path(root, "LibreOffice", "program")
    elif sys.platform == "darwin":
        for parent in (Path("/"), Path.home()):
            yield parent / "Applications/LibreOffice.app/Contents/MacOS"
    else:
        for library in ("/usr/lib", "/usr/lib64", "/usr/local/lib", "/opt"):
            yield from sorted(Path(library).glob("libreoffice*/program"), reverse=True)


def _registered() -> list[Path]:
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError):
                folders.append(
                    Path(winreg.QueryValue(hive, r"SOFTWARE\LibreOffice\UNO\InstallPath"))
                )
    return folders


def profiles() -> list[Path]:
    """The usual places of the user's LibreOffice profile."""
    if sys.platform == "win32":
        parent = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    elif sys.platform == "darwin":
        parent = Path.home() / "Library/Application Support"
    else:
        parent = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    return [*parent.glob("[Ll]ibre[Oo]ffice/*")]
