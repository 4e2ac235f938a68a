import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]
# What each layer may import besides itself.
BELOW = {
    "xlcalc_core": set(),
    "xlcalc.tables": {"xlcalc_core"},
    "xlcalc.calculations": {"xlcalc_core", "xlcalc.tables"},
    "xlcalc.functions": {"xlcalc_core", "xlcalc.tables", "xlcalc.calculations"},
    "xlcalc.hosts": {"xlcalc_core", "xlcalc.tables", "xlcalc.calculations", "xlcalc.functions"},
}
SPREADSHEETS = ("openpyxl", "xlwings", "xlsxwriter", "formualizer")


def imports(layer):
    folder = ROOT / "core" / layer if layer == "xlcalc_core" else ROOT / layer.replace(".", "/")
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from ((file.name, f"{node.module}.{alias.name}") for alias in node.names)


def test_imports_run_one_way():
    upward = [
        (layer, file, name)
        for layer, below in BELOW.items()
        for file, name in imports(layer)
        if name.startswith("xlcalc") and not name.startswith((layer, *below))
    ]
    assert upward == []


def test_only_hosts_know_a_spreadsheet_library():
    layers = [layer for layer in BELOW if layer != "xlcalc.hosts"]
    assert [i for layer in layers for i in imports(layer) if i[1].startswith(SPREADSHEETS)] == []
