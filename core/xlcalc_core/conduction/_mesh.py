"""Blocks to a network of rings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlcalc_core._common import Bools, Floats, Ints
from xlcalc_core._messages import CalculationError, msg
from xlcalc_core.conduction._blocks import Block, Studs, Surface
from xlcalc_core.conduction._layout import Layout, beside, framed, lay_out
from xlcalc_core.conduction._network import INNER, OUTER, Network

_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 257))) / 2  # close together at both ends
_DEPTH = 4  # of the finer layer at a wall, in default cells


def mesh(
    blocks: Sequence[Block | Studs],
    surfaces: Sequence[Surface],
    *,
    cell_size: float | None = None,
    wall_refinement: float = 4.0,
    max_nodes: int = 500_000,
) -> Network:
    """A conforming mesh. A later block overrides an earlier one, and so does a later surface.

    No cell is larger than ``cell_size`` [m], which by default follows from the body's size and
    thickness. At a strongly wetted face and at an inside corner, cells are ``wall_refinement``
    times thinner.

    >>> from xlcalc_core.conduction import Medium
    >>> from xlcalc_core.properties import material
    >>> pipe = Block("pipe", material("steel 20"), 0.05, 0.06, 0, 0.02)
    >>> bore = Surface(Medium("water", 463, 2000), 0.05, 0.05, 0, 0.02)
    >>> len(mesh([pipe], [bore], cell_size=0.002, wall_refinement=1))
    50
    """
    layout = lay_out(blocks, surfaces)
    for index, catches in enumerate(layout.catches):
        if not catches:
            text = msg("Surface {number} catches no exposed face.", number=index + 1)
            raise CalculationError(text, "surfaces")
    return mesh_layout(layout, blocks, surfaces, cell_size, wall_refinement, max_nodes)


def mesh_layout(
    layout: Layout,
    blocks: Sequence[Block | Studs],
    surfaces: Sequence[Surface],
    cell_size: float | None,
    wall_refinement: float,
    max_nodes: int,
) -> Network:
    if cell_size is not None and not 0 < cell_size < np.inf:
        raise CalculationError(msg("The cell size must be above zero."), "cell_size")
    if not 1 <= wall_refinement < np.inf:
        raise CalculationError(msg("The wall refinement must be at least 1."), "wall_refinement")
    radial, axial = _axes(layout, surfaces, cell_size, wall_refinement)
    solid = layout.owner >= 0
    total = float((np.outer(axial.counts, radial.counts) * solid).sum())
    if total > max_nodes or axial.counts.sum() * radial.counts.sum() > 40 * max_nodes:
        text = msg(
            "The mesh would have {count:,.0f} nodes; the limit is {limit:,}. Give a larger cell "
            "size, and check the units of the blocks.",
            count=total,
            limit=max_nodes,
        )
        raise CalculationError(text, "cell_size")
    (r, patch_r), (z, patch_z) = radial.edges(), axial.edges()
    filled = solid[np.ix_(patch_z, patch_r)]
    row, column = np.nonzero(filled)
    index = np.full(filled.shape, -1)
    index[row, column] = np.arange(len(row))
    wide = framed(index)
    steps = ((1, 0), (1, 2), (2, 1), (0, 1))
    neighbours = np.array([wide[row + up, column + out] for up, out in steps]).T
    owner = layout.owner[patch_z[row], patch_r[column]]
    caught = np.where(neighbours < 0, layout.surface[:, patch_z[row], patch_r[column]].T, -1)

    media = list(dict.fromkeys(s.medium for s in surfaces if s.medium))
    wetted = np.array([*(media.index(s.medium) if s.medium else -1 for s in surfaces), -1])[caught]
    present = [blocks[k] for k in np.unique(owner)]
    materials = list(dict.fromkeys(block.material for block in present if block.material))
    parts = list(dict.fromkeys(block.part for block in present))
    material = [materials.index(b.material) if b.material in materials else -1 for b in blocks]
    part = [parts.index(b.part) if b.part in parts else -1 for b in blocks]
    outline = np.array([r[column], r[column + 1], z[row], z[row + 1]]).T
    counts = np.array([block.count if isinstance(block, Studs) else 0 for block in blocks])
    inner, outer = _stand_free(outline, neighbours, counts[owner])
    wetted[inner == 0, INNER] = -1
    return Network(
        np.arange(1, len(row) + 1),
        (inner + outer) / 2,
        (outer - inner) / 2,
        (outline[:, 3] - outline[:, 2]) / 2,
        outline,
        neighbours,
        wetted,
        tuple(media),
        np.array(material)[owner],
        tuple(materials),
        np.array(part)[owner],
        tuple(parts),
    )


@dataclass(frozen=True)
class _Axis:
    """For each interval between lines: points along it, and how many cells fit up to each."""

    points: Floats
    fitted: Floats
    counts: Floats

    def edges(self) -> tuple[Floats, Ints]:
        """The cells' edges, and the interval that each cell lies in."""
        counts = self.counts.astype(int)
        pieces = [
            np.interp(np.linspace(0, fitted[-1], count + 1)[:-1], fitted, points)
            for points, fitted, count in zip(self.points, self.fitted, counts, strict=True)
        ]
        return np.append(np.concatenate(pieces), self.points[-1, -1]), np.repeat(
            np.arange(len(counts)), counts
        )


def _axes(
    layout: Layout, surfaces: Sequence[Surface], cell_size: float | None, refinement: float
) -> tuple[_Axis, _Axis]:
    solid = layout.owner >= 0
    widths, heights = np.diff(layout.r), np.diff(layout.z)[:, None]
    rim = (layout.exposed[:2] * heights).sum() + (layout.exposed[2:] * widths).sum()
    thickness = 2 * (solid * widths * heights).sum() / rim
    strong = np.array([*(bool(s.medium and not s.medium.gentle) for s in surfaces), False])
    steep = strong[layout.surface]
    # The field is also steep where such a face gives way to another along the same wall.
    marks, goes_on = steep.copy(), beside(layout.owner) >= 0
    for side, faces in enumerate(layout.surface):
        along = slice(2, 4) if side < 2 else slice(0, 2)
        marks[along] |= steep[side] & (beside(faces)[along] != faces) & goes_on[along]
    # And at an inside corner, where a free face runs up against more metal.
    filled = framed(layout.owner) >= 0
    nooks = filled[:-1, :-1] * 1 + filled[1:, :-1] + filled[:-1, 1:] + filled[1:, 1:] == 3
    touched = layout.surface >= 0
    axes = []
    for lines, low, high, across, facing in (
        (layout.r, marks[0], marks[1], 0, touched[:2].any()),
        (layout.z, marks[3], marks[2], 1, touched[2:].any()),
    ):
        used = np.asarray(solid.any(axis=across))
        marked = nooks.any(axis=across)
        marked[:-1] |= low.any(axis=across)
        marked[1:] |= high.any(axis=across)
        extent = float(np.diff(lines)[used].sum())
        default = float(np.clip(thickness / 8, extent / 120, extent / (40 if facing else 10)))
        axis = _divide(lines, used, lines[marked], cell_size or default, default, refinement)
        if cell_size is None:
            axis.counts[used] = np.maximum(axis.counts[used], 2)
        axes.append(axis)
    return axes[0], axes[1]


def _divide(
    lines: Floats, used: Bools, walls: Floats, size: float, default: float, refinement: float
) -> _Axis:
    """The grading depends on the body alone, so that halving the size halves every cell."""
    points = lines[:-1, None] + np.diff(lines)[:, None] * _SAMPLES
    points[:, -1] = lines[1:]
    middles = (points[:, 1:] + points[:, :-1]) / 2
    fence = np.concatenate([[-np.inf], walls, [np.inf]])
    after = np.searchsorted(fence, middles)
    distance = np.minimum(middles - fence[after - 1], fence[after] - middles)
    depth = np.minimum(distance / (_DEPTH * default), 1.0)
    local = max(size, 1e-12) * (1 / refinement + (1 - 1 / refinement) * depth)
    fitted = np.zeros(points.shape)
    fitted[:, 1:] = np.cumsum(np.diff(points) / local, axis=1)
    counts = np.where(used, np.maximum(np.ceil(fitted[:, -1] - 1e-6), 1), 1.0)
    return _Axis(points, fitted, counts)


def _stand_free(outline: Floats, neighbours: Ints, counts: Ints) -> tuple[Floats, Floats]:
    """Each ring's radii. Studs with nothing beside them move to their equivalent radius.

    Every cell keeps its cross-section, and the row of them gets the studs' true side area.
    """
    inner, outer = outline[:, 0], outline[:, 1]
    if not counts.any():
        return inner, outer
    first = np.flatnonzero(neighbours[:, INNER] < 0)
    last = np.flatnonzero(neighbours[:, OUTER] < 0)
    row = np.repeat(np.arange(len(first)), last - first + 1)
    count = np.minimum.reduceat(counts, first)
    radius = np.sqrt((outer[last] ** 2 - inner[first] ** 2) / np.maximum(count, 1))
    bore = (radius * (count - 1) / 2)[row]
    moved = (np.sqrt(bore**2 + (x**2 - inner[first][row] ** 2)) for x in (inner, outer))
    free = (count > 0)[row]
    return np.where(free, next(moved), inner), np.where(free, next(moved), outer)
