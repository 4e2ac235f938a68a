"""A half-section on a picture. Pillow draws it in a tenth of the time that matplotlib loads in."""

import io
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from xlcalc_core._common import Floats
from xlcalc_core.conduction import Network

Colour = tuple[int, int, int]
INK: Colour = (30, 30, 30)
WHITE: Colour = (255, 255, 255)
WIDTH = 1050  # pixels, for about 420 points
TEXT = 22
_LEFT, _RIGHT, _TOP, _TALLEST = 110, 36, 96, 1080
_LABELLED = 600  # rings; more cannot all show a number
_LINE = 34


@cache
def font(size: int) -> Any:
    from PIL import ImageFont

    # matplotlib's DejaVu has Cyrillic; finding the file does not import the package.
    package = find_spec("matplotlib")
    assert package and package.origin
    file = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)


class Canvas:
    """``boxes`` holds each ring's left, top, right and bottom in pixels.

    A hand-made model is stretched until each ring can hold a label; a mesh is drawn to scale.
    """

    def __init__(self, network: Network, meshed: bool) -> None:
        from PIL import Image, ImageDraw

        self.network = network
        self.shown = np.flatnonzero(network.half_width > 0)
        outline = network.outline[self.shown].round(9)
        self.schematic = not meshed and len(outline) <= _LABELLED
        self._r, self._z = np.unique(outline[:, :2]), np.unique(outline[:, 2:])
        room = WIDTH - _LEFT - _RIGHT
        if self.schematic:
            x, y = _stretched(self._r, outline[:, :2]), _stretched(self._z, outline[:, 2:])
            across, down = min(room, 150 * x[-1]), min(_TALLEST, max(46 * y[-1], 200))
        else:
            x, y = self._r - self._r[0], self._z - self._z[0]
            scale = min(room / x[-1], _TALLEST / y[-1])
            across, down = max(x[-1] * scale, 160), max(y[-1] * scale, 120)
        self.to_scale = not self.schematic and abs(across * y[-1] / (down * x[-1]) - 1) < 0.01
        self._left = _LEFT + (room - across) / 2
        self._x = self._left + x / x[-1] * across
        self._y = _TOP + down - y / y[-1] * down
        self.cursor = _TOP + down + 16  # where the next thing goes under the section
        left, right = self.x(network.outline[:, 0]), self.x(network.outline[:, 1])
        bottom, top = self.y(network.outline[:, 2]), self.y(network.outline[:, 3])
        self.boxes = np.array([left, top, right, bottom]).T.round().astype(int)
        self._image = Image.new("RGB", (WIDTH, int(self.cursor) + 560), WHITE)
        self.draw = ImageDraw.Draw(self._image)

    def x(self, r: Any) -> Any:
        return np.interp(r, self._r, self._x)

    def y(self, z: Any) -> Any:
        return np.interp(z, self._z, self._y)

    def text(
        self, x: float, y: float, text: str, anchor: str, size: int = TEXT, fill: Colour = INK
    ) -> None:
        self.draw.text((round(x), round(y)), text, fill, font(size), anchor)

    def title(self, title: str, remark: str) -> None:
        for text, y, size in ((title, 26, 28), (remark, 62, TEXT)):
            while size > 14 and font(size).getlength(text) > WIDTH - 20:
                size -= 2
            self.text(WIDTH / 2, y, text, "mm", size)

    def fill(self, colours: Sequence[Colour], grid: Colour | None) -> None:
        """Large rings first, so that an equivalent ring inside another still shows."""
        boxes = self.boxes.tolist()
        sizes = (self.boxes[:, 2:] - self.boxes[:, :2])[self.shown]
        for ring in self.shown[np.argsort(-sizes.prod(axis=1), kind="stable")].tolist():
            self.draw.rectangle(boxes[ring], colours[ring], grid)

    def label(self, texts: Sequence[str], colours: Sequence[Colour]) -> None:
        for ring in self.shown.tolist():
            left, top, right, bottom = self.boxes[ring].tolist()
            size = min(24, bottom - top - 2, int((right - left - 4) / (0.64 * len(texts[ring]))))
            if size >= 11:
                middle = (left + right) / 2, (top + bottom) / 2
                self.text(*middle, texts[ring], "mm", size, colours[ring])

    def faces(self, chosen: np.ndarray, colour: Colour, width: int) -> None:
        """Draw the faces marked in an array of rings by sides."""
        ring, side = np.nonzero(chosen)
        ends = np.array([[0, 1, 0, 3], [2, 1, 2, 3], [0, 1, 2, 1], [0, 3, 2, 3]])
        for line in self.boxes[ring[:, None], ends[side]].tolist():
            self.draw.line(line, colour, width)

    def outlines(self) -> None:
        """Around each part, and between materials."""
        network = self.network
        kind = network.material * (len(network.parts) + 1) + network.part
        other = network.neighbours
        solid = (network.half_width > 0)[:, None]
        self.faces(((other < 0) | (kind[other] != kind[:, None])) & solid, INK, 2)

    def axes(self, r_title: str, z_title: str) -> None:
        bottom, last = self._y[0], -np.inf
        for r in self._ticks(self._r):
            text, x = f"{r * 1000:.5g}", self.x(r)
            half = font(19).getlength(text) / 2
            if x - half > last + 10:
                self.draw.line([x, bottom + 6, x, bottom + 14], INK, 2)
                self.text(x, bottom + 18, text, "mt", 19)
                last = x + half
        left, last = self._left, np.inf
        for z in self._ticks(self._z):
            if (y := self.y(z)) < last - 26:
                self.draw.line([left - 14, y, left - 6, y], INK, 2)
                self.text(left - 18, y, f"{z * 1000:.5g}", "rm", 19)
                last = y
        self.text((self._x[0] + self._x[-1]) / 2, bottom + 46, r_title, "mt")
        self.text(left - 18, _TOP - 16, z_title, "rb", 19)
        self.cursor = bottom + 90

    def _ticks(self, edges: Floats) -> Floats:
        if self.schematic:
            return edges + 0.0
        inner = round_levels(edges[0], edges[-1], 10)
        return inner[(inner >= edges[0] - 1e-9) & (inner <= edges[-1] + 1e-9)]

    def legend(self, entries: Sequence[tuple[str, Colour, bool]]) -> None:
        """Each entry is a name, its colour, and whether it is a line rather than an area."""
        x = 30.0
        for name, colour, is_line in entries[:16]:
            name = name if len(name) <= 60 else name[:59] + "…"
            width = 74 + font(TEXT).getlength(name)
            if x + width > WIDTH and x > 30:
                x, self.cursor = 30.0, self.cursor + _LINE
            middle, half = self.cursor + 12, 3 if is_line else 11
            box = [x, middle - half, x + 36, middle + half]
            self.draw.rectangle(box, colour, None if is_line else INK)
            self.text(x + 46, middle, name, "lm")
            x += width
        self.cursor += _LINE if entries else 0

    def png(self) -> bytes:
        file = io.BytesIO()
        height = min(int(self.cursor) + 8, self._image.height)
        self._image.crop((0, 0, WIDTH, height)).save(file, "PNG", compress_level=1)
        return file.getvalue()


def _stretched(edges: Floats, spans: Floats) -> Floats:
    """Positions for the edges at which every ring spans at least 1, and a larger one more."""
    gaps = np.diff(edges)
    covers = (spans[:, :1] <= edges[:-1]) & (spans[:, 1:] >= edges[1:])
    shares = (covers * gaps / np.maximum(spans[:, 1:] - spans[:, :1], 1e-12)).max(axis=0)
    sizes = shares + 0.45 * shares.sum() * gaps / gaps.sum()
    return np.concatenate([[0.0], np.cumsum(sizes)])


def round_levels(low: float, high: float, most: int) -> Floats:
    """Round values, evenly spaced, that enclose a range in at most about so many steps."""
    decade = 10.0 ** np.floor(np.log10((high - low) / most))
    step = next(decade * m for m in (1, 2, 5, 10) if (high - low) / (decade * m) <= most + 1e-9)
    levels = np.arange(np.floor(low / step + 1e-6), np.ceil(high / step - 1e-6) + 1) * step
    return levels.round(12) + 0.0
