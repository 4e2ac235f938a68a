"""Finding the files of the 1997 field program, and cutting them into counts and tables."""

import re
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from xlcalc.importers.text import Line, fault, read_lines

LIST_NAME = "osn1.dat"
_LISTED = re.compile(r"=>\s*(.+?)\s*<=")
_COUNT = re.compile(r"(?i)([A-ZА-Я][A-ZА-Я0-9]*)?\s*[-=]?>\s*([^<\s]*)\s*<")
_LATIN = str.maketrans("АВЕКМНРСТ", "ABEKMHPCT")


def is_file_list(lines: list[Line]) -> bool:
    return any(".dat" in match[1].lower() for x in lines if (match := _LISTED.search(x.text)))


def child(folder: Path, name: str) -> Path | None:
    """An entry of a folder, in whatever letter case."""
    try:
        found = sorted(
            entry for entry in folder.iterdir() if entry.name.casefold() == name.casefold()
        )
    except OSError:
        return None
    exact = [entry for entry in found if entry.name == name]
    if len(found) > 1 and not exact:
        raise fault(found[0], None, f"{found[1].name} differs from it only in case. Remove one.")
    return next(iter(exact or found), None)


def listed_files(path: Path, lines: list[Line]) -> list[Path]:
    """Materials, geometry, times and start. The program ran in the list's folder or above it."""
    entries = [(line, match[1]) for line in lines if (match := _LISTED.search(line.text))]
    if len(entries) not in (4, 5):
        raise fault(
            path,
            None,
            f"{len(entries)} files are listed. List materials, geometry, times, start and "
            "results, in this order.",
        )
    return [_find(path.absolute().parent, line, name) for line, name in entries[:4]]


def _find(folder: Path, line: Line, name: str) -> Path:
    dos = PureWindowsPath(name)
    parts = [part for part in dos.parts if part not in (dos.anchor, "..")]
    tries = [(folder, parts[start:]) for start in range(len(parts))] + [(folder.parent, parts)]
    for base, steps in tries:
        place: Path | None = base
        for step in steps:
            place = place and child(place, step)
        if place and place.is_file():
            return place
    raise line.fault(f"The file {name} was not found. Put it beside {line.path.name}.")


@dataclass
class Section:
    """A run of lines that start with a number, under the last line that does not."""

    heading: Line
    rows: list[Line]

    def headed(self, *names: str) -> bool:
        return bool(set(names) & set(self.heading.text.upper().translate(_LATIN).split()))


class File:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        self.lines = read_lines(path, encoding)

    def count(self, name: str) -> tuple[int, Line]:
        """A figure written as ``NAME->085<``, and its line."""
        for line in self.lines:
            match = _COUNT.match(line.text)
            if match and (match[1] or "").upper().translate(_LATIN) == name:
                return line.whole(match[2]), line
        raise fault(self.path, None, f"The line '{name}>…<' is missing. Is this the right file?")

    def sections(self, after: Line) -> list[Section]:
        found = [Section(after, [])]
        for line in self.lines:
            if line.number <= after.number:
                continue
            if re.match(r"[-+]?[.,]?[0-9]", line.text):
                found[-1].rows.append(line)
            elif not re.fullmatch(r"[-=_+|*\s\u2500-\u257f]+", line.text):  # a ruled line
                found.append(Section(line, []))
        return [section for section in found if section.rows]


def counted(rows: list[Line], count: int, line: Line, name: str, things: str) -> list[Line]:
    if len(rows) != count:
        span = f" (lines {rows[0].number} to {rows[-1].number})" if rows else ""
        raise line.fault(
            f"{name} calls for {count} {things}, but there are {len(rows)}{span}. "
            "Mend the count or the rows."
        )
    return rows


def numbered(line: Line, token: str, expected: int) -> int:
    """The program went by position and ignored row numbers, so the two must agree."""
    if line.whole(token) != expected:
        raise line.fault(
            f"The row is numbered {token}, but stands in place {expected}. Mend one of the two."
        )
    return expected
