"""The drawing of the model, and the coloured cross-section."""

from functools import partial
from itertools import cycle

import numpy as np

from xlcalc.calculations.base import Picture, Translate
from xlcalc.calculations.field.canvas import INK, WHITE, WIDTH, Canvas, Colour, font, round_levels
from xlcalc.calculations.field.model import Model
from xlcalc_core._common import ZERO_CELSIUS, Floats
from xlcalc_core._messages import msg
from xlcalc_core.conduction import Solution


def _colours(codes: str) -> list[Colour]:
    return [(c[0], c[1], c[2]) for c in map(bytes.fromhex, codes.split())]


_MATERIALS = _colours("D9DEE4 FBE3A6 C9E6C3 F5C9C0 D8CDEB BFE3EE E9D7BE F3CFE6 E6EDB0 C4CCE8")
_MEDIA = _colours("0B5FD0 1B9E3E F07F00 8E30C0 00A5B5 8C564B C9A400 E0559F")
_HEAT = np.array(_colours("313695 4575B4 74ADD1 ABD9E9 E0F3F8 FEE090 FDAE61 F46D43 D73027 A50026"))
_SLIP: Colour = (215, 0, 0)
_GRID: Colour = (150, 150, 150)
_Spot = tuple[float, float, float]  # the centre and the half width of a name


def pictures(model: Model, solution: Solution) -> list[Picture]:
    time = float(f"{solution.worst_time:.5g}")
    if model.timing is None:
        title = msg("Steady temperature field")
    elif model.watched.differences:
        title = msg("Field at {time:.6g} s, the largest difference", time=time)
    else:
        title = msg("Field at {time:.6g} s, the widest spread", time=time)
    drawing = msg("The model: materials and wetted faces")
    return [
        Picture(title, partial(_field, model, solution.worst_field - ZERO_CELSIUS, title)),
        Picture(drawing, partial(_model, model, drawing), "model"),
    ]


def _canvas(model: Model, title: str, translate: Translate) -> Canvas:
    canvas = Canvas(model.network, model.meshed)
    scale = msg("half-section, to scale") if canvas.to_scale else msg("half-section, not to scale")
    canvas.title(translate(title), translate(scale))
    canvas.axes(translate(msg("r [mm]")), translate(msg("z [mm]")))
    return canvas


def _field(model: Model, field: Floats, title: str, translate: Translate) -> bytes:
    canvas = _canvas(model, title, translate)
    low, high = field[canvas.shown].min(), field[canvas.shown].max()
    levels = round_levels(low, max(high, low + 0.1), 18)
    bands = len(levels) - 1
    along = np.linspace(0, len(_HEAT) - 1, bands)
    shades = np.array([np.interp(along, np.arange(len(_HEAT)), c) for c in _HEAT.T]).T
    palette = [(int(r), int(g), int(b)) for r, g, b in shades]
    band = np.clip(np.searchsorted(levels, field) - 1, 0, bands - 1).tolist()
    canvas.fill([palette[k] for k in band], _GRID if canvas.schematic else None)
    canvas.outlines()
    if canvas.schematic:
        inks = [WHITE if 3 * r + 6 * g + b < 1300 else INK for r, g, b in palette]
        digits = 0 if high - low > 20 else 1
        canvas.label([f"{value:.{digits}f}" for value in field], [inks[k] for k in band])

    edges, top = np.linspace(70, WIDTH - 110, bands + 1), canvas.cursor
    for k, colour in enumerate(palette):
        canvas.draw.rectangle([edges[k], top, edges[k + 1], top + 28], colour, INK)
    for k in range(0, bands + 1, 1 if bands <= 10 else 2):
        canvas.text(edges[k], top + 36, f"{levels[k]:.6g}", "mt", 20)
    canvas.text(edges[-1] + 16, top + 14, "°C", "lm")
    canvas.cursor += 64
    return canvas.png()


def _model(model: Model, title: str, translate: Translate) -> bytes:
    network, canvas = model.network, _canvas(model, title, translate)
    tints = [tint for _, tint in zip(network.materials, cycle(_MATERIALS), strict=False)]
    sizes = (canvas.boxes[:, 2:] - canvas.boxes[:, :2])[canvas.shown]
    grid = _GRID if canvas.schematic else (190, 190, 190) if np.median(sizes) >= 4 else None
    canvas.fill([tints[k] for k in network.material.tolist()], grid)
    canvas.outlines()
    lines = []
    media = sorted(network.used_media, key=lambda medium: medium.gentle)
    for medium, colour in zip(media, cycle(_MEDIA), strict=False):
        canvas.faces(network.wetted == network.media.index(medium), colour, 7)
        lines.append((medium.name, colour, True))
    lines.append((translate(msg("insulated, or a border of parts")), INK, True))
    if network.ties:
        canvas.faces(network.tie_faces, _GRID, 7)
        lines.append((translate(msg("boundary of the sub-model")), _GRID, True))
    misfit = network.misfits() if canvas.schematic else np.zeros(0, dtype=bool)
    if misfit.any():
        centres = (canvas.boxes[:, :2] + canvas.boxes[:, 2:]) // 2
        ring, _, other = network.links
        for line in np.hstack([centres[ring[misfit]], centres[other[misfit]]]).tolist():
            canvas.draw.line(line, _SLIP, 3)
        lines.append((translate(msg("link between faces that do not coincide")), _SLIP, True))
    taken: list[_Spot] = []
    if canvas.schematic:
        canvas.label([str(number) for number in network.numbers], [INK] * len(network))
    points = [(float(canvas.x(r)), float(canvas.y(z))) for r, z in model.watched.probes.values()]
    for x, y in points:
        canvas.draw.ellipse([x - 7, y - 7, x + 7, y + 7], _SLIP, WHITE, 2)
        taken.append((x, y, 8))
    for name, point in zip(model.watched.probes, points, strict=True):
        _name_probe(canvas, name, *point, taken)
    if not canvas.schematic:
        _name_parts(canvas, taken)
    canvas.legend([(m.name, tint, False) for m, tint in zip(network.materials, tints, strict=True)])
    canvas.legend(lines)
    return canvas.png()


def _name_probe(canvas: Canvas, name: str, x: float, y: float, taken: list[_Spot]) -> None:
    reach = font(20).getlength(name) / 2 + 18
    around = np.array([(x + dx, y + dy) for dy in (0, -30, 30) for dx in (reach, -reach)])
    on_metal = [
        ((canvas.boxes[:, :2] <= spot) & (spot <= canvas.boxes[:, 2:])).all(axis=1).any()
        for spot in around
    ]
    near = 10 * np.array(on_metal) + np.arange(6)
    _tag(canvas, name, _SLIP, around, near + 20 * (around[:, 0] < reach), taken)


def _name_parts(canvas: Canvas, taken: list[_Spot]) -> None:
    """Each name stands on the cell of its part that is nearest to the part's centre."""
    centres = (canvas.boxes[:, :2] + canvas.boxes[:, 2:]) / 2
    areas = (canvas.boxes[:, 2:] - canvas.boxes[:, :2]).prod(axis=1) + 1e-9
    for index, name in enumerate(canvas.network.parts[:40]):
        own = canvas.network.part == index
        middle = np.average(centres[own], axis=0, weights=areas[own])
        _tag(canvas, name, INK, centres[own], np.hypot(*(centres[own] - middle).T), taken)


def _tag(
    canvas: Canvas, name: str, colour: Colour, places: Floats, cost: Floats, taken: list[_Spot]
) -> None:
    """Write a name at the cheapest place that no other name has taken."""
    half = font(20).getlength(name) / 2 + 4
    for x, y, reach in taken:
        cost = cost + 1e6 * ((abs(places[:, 0] - x) < half + reach) & (abs(places[:, 1] - y) < 26))
    x, y = places[cost.argmin()]
    x = min(max(x, half), WIDTH - half)
    taken.append((x, y, half))
    canvas.draw.rectangle([x - half, y - 12, x + half, y + 12], WHITE)
    canvas.text(x, y, name, "mm", 20, colour)
