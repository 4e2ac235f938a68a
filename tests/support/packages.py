"""The rules of the file format whose breach makes Excel offer to repair a workbook."""

import posixpath
import re
import zipfile
from pathlib import Path

from lxml import etree

_SHEET_ORDER = """sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr
    sheetProtection protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews
    mergeCells phoneticPr conditionalFormatting dataValidations hyperlinks printOptions pageMargins
    pageSetup headerFooter rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags
    drawing legacyDrawing legacyDrawingHF picture oleObjects controls webPublishItems tableParts
    extLst"""
_BOOK_ORDER = """fileVersion fileSharing workbookPr workbookProtection bookViews sheets
    functionGroups externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches
    extLst"""
_STYLE_ORDER = """numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles
    colors extLst"""
_ORDERS = {"worksheet": _SHEET_ORDER, "workbook": _BOOK_ORDER, "styleSheet": _STYLE_ORDER}


def assert_sound(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        assert len({name.lower() for name in names}) == len(names)
        roots = {
            n: etree.fromstring(archive.read(n)) for n in names if n.endswith((".xml", ".rels"))
        }
    types = [e.get("PartName") or e.get("Extension") for e in roots["[Content_Types].xml"]]
    assert len(set(types)) == len(types)
    assert all(entry[1:] in names for entry in types if entry.startswith("/"))
    styles = next((len(e) for root in roots.values() for e in root.iterfind("{*}cellXfs")), 1)
    linked = {"[Content_Types].xml"}
    for name, root in roots.items():
        folder, file = posixpath.split(name)
        if file.endswith(".rels"):
            _unique(entry.get("Id") for entry in root)
            inside = (e.get("Target") for e in root if e.get("TargetMode") != "External")
            base = "/" + posixpath.dirname(folder)
            linked |= {name, *(posixpath.normpath(posixpath.join(base, t))[1:] for t in inside)}
        known = {
            e.get("Id") for e in roots.get(posixpath.join(folder, "_rels", file + ".rels"), ())
        }
        used = root.xpath("//@*[contains(namespace-uri(), 'relationships')]")
        assert set(used) - {""} <= known, name
        _check_part(name, root, styles)
    assert linked == set(names), linked ^ set(names)
    assert all(f"/{name}" in types or name.rpartition(".")[2] in types for name in names)


def _unique(values) -> None:
    values = list(values)
    assert len(set(values)) == len(values), values


def _check_part(name: str, root, styles: int) -> None:
    order = _ORDERS.get(etree.QName(root).localname, "").split()
    tags = [etree.QName(child).localname for child in root]
    places = [order.index(tag) for tag in tags if tag in order]
    assert places == sorted(places), (name, tags)
    _unique(e.get("id") for e in root.iter("{*}cNvPr"))
    _unique(e.get("sheetId") for e in root.iter("{*}sheet"))
    _unique((e.get("name"), e.get("localSheetId")) for e in root.iter("{*}definedName"))
    for group in root.iter("{*}fonts", "{*}fills", "{*}cellXfs", "{*}numFmts", "{*}mergeCells"):
        assert int(group.get("count", len(group))) == len(group), name
    cells = []
    for cell in root.iterfind("{*}sheetData/{*}row/{*}c[@r]"):
        letters, row = re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r")).groups()
        cells.append((int(row), len(letters), letters))
        assert int(cell.get("s", 0)) < styles
        assert [etree.QName(child).localname for child in cell] != ["v", "f"]
    assert cells == sorted(set(cells)), name
