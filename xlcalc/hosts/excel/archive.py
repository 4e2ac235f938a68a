"""Small edits to the parts of a workbook that xlcalc has just made."""

import io
import zipfile
from collections.abc import Mapping


def part(content: bytes, name: str) -> str:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(name).decode()


def with_parts(content: bytes, parts: Mapping[str, str]) -> bytes:
    """A copy with these parts replaced or added."""
    with zipfile.ZipFile(io.BytesIO(content)) as old:
        entries = {name: old.read(name) for name in old.namelist()}
    entries.update({name: text.encode() for name, text in parts.items()})
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name, data in entries.items():
            new.writestr(name, data)
    return file.getvalue()
