"""The geometry file of the 1997 field program: nodes, groups and the sub-model."""

from dataclasses import dataclass

from xlcalc.importers.field_files import File, counted, numbered
from xlcalc.importers.text import Line
from xlcalc.tables import limits
from xlcalc.tables.numbers import node_ranges

INNER, OUTER, ABOVE, BELOW = range(4)


@dataclass
class Node:
    neighbours: list[int]
    sizes: list[float]
    material: int


@dataclass
class Geometry:
    nodes: dict[int, Node]
    media: range
    media_line: Line
    groups: list[str]  # node lists
    boundary: dict[int, tuple[int, int]]  # the sub-model's boundary nodes, with their sources


def read_geometry(file: File, materials: int) -> Geometry:
    counts = {name: file.count(name) for name in ("NG1", "ND", "NG2", "N", "NH", "L", "KNN")}
    main, first, edge, last, low, high, groups = (count for count, _ in counts.values())
    if not 0 < last <= limits.NODES:
        raise counts["N"][1].fault(f"N must be from 1 to the limit of {limits.NODES:,} nodes.")
    has_submodel = not first == edge == last == main
    if has_submodel and not main < first <= edge < last:
        raise counts["NG1" if first == last else "ND"][1].fault(
            f"NG1, ND, NG2 and N are {main}, {first}, {edge} and {last}. They must all be equal, "
            "or NG1 < ND <= NG2 < N for a sub-model."
        )
    if not last < low <= high < low + limits.NODES:
        raise counts["NH"][1].fault("The media NH to L must be numbered after the last node, N.")
    media = range(low, high + 1)

    node_rows: list[Line] = []
    group_rows: list[Line] = []
    source_rows: list[Line] = []
    for section in file.sections(counts["KNN"][1]):
        rows = (
            source_rows
            if section.headed("NT1")
            else group_rows
            if section.headed("NI")
            else node_rows
        )
        rows += section.rows
    numbers = [*range(1, main + 1), *(range(first, last + 1) if has_submodel else ())]
    name = "N" if has_submodel else "NG1"
    counted(node_rows, len(numbers), counts[name][1], name, "nodes")
    known = {0, *numbers, *media}
    nodes = {n: _node(row, n, known, materials) for n, row in zip(numbers, node_rows, strict=True)}
    counted(group_rows, groups, counts["KNN"][1], "KNN", "groups")

    boundary = {}
    # Without a sub-model the table still has one row, with its number alone.
    source_rows = [
        row for row in source_rows if has_submodel or any(map(row.whole, row.tokens[1:]))
    ]
    wanted = edge - first + 1 if has_submodel else 0
    counted(source_rows, wanted, counts["NG2"][1], "ND to NG2", "rows of NT1 and NT2")
    for node, row in enumerate(source_rows, first):
        one, other = map(row.whole, row.fields("number, NT1, NT2")[1:])
        if not (0 < one <= main and 0 < other <= main):
            raise row.fault(f"NT1 and NT2 must be nodes of the main model, 1 to {main}.")
        boundary[node] = one, other
        nodes[node].neighbours = [0] * 4  # the program never used them
    return Geometry(
        nodes, media, counts["L"][1], [_group(row, nodes) for row in group_rows], boundary
    )


def _node(line: Line, number: int, known: set[int], materials: int) -> Node:
    tokens = line.fields("number, N1, N2, N3, N4, RT, DR, DH, NM")
    numbered(line, tokens[0], number)
    node = Node(
        [*map(line.whole, tokens[1:5])], [*map(line.real, tokens[5:8])], line.whole(tokens[8])
    )
    for neighbour in node.neighbours:
        if neighbour not in known:
            raise line.fault(f"The neighbour {neighbour} is neither a node nor a medium. Mend it.")
    if not 0 < node.material <= materials:
        raise line.fault(f"There is no material {node.material}; they go from 1 to {materials}.")
    return node


def _group(line: Line, nodes: dict[int, Node]) -> str:
    """The nodes between four corners: up the inner column, and outward from each of its nodes."""
    inner_bottom, inner_top, outer_top, outer_bottom = map(
        line.whole, line.fields("number, NI, NL, KI, KP")[1:]
    )

    def walk(start: int, face: int, ends: set[int]) -> list[int]:
        path = [start]
        while path[-1] in nodes and len(path) <= len(nodes):
            if path[-1] in ends:
                return path
            path.append(nodes[path[-1]].neighbours[face])
        raise line.fault(
            f"Going {'up' if face == ABOVE else 'outward'} from node {start} never reaches the "
            "group's other side. NI and NL are the bottom and top of its inner column, KP and KI "
            "of its outer one."
        )

    outer = set(walk(outer_bottom, ABOVE, {outer_top}))
    members = {
        n for start in walk(inner_bottom, ABOVE, {inner_top}) for n in walk(start, OUTER, outer)
    }
    if not outer <= members:
        raise line.fault("The group's inner and outer columns do not span the same rows of nodes.")
    return node_ranges(sorted(members))
