"""Every msg() template in the source."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]


def templates():
    """(file, template) pairs; the template is None where it is not a literal."""
    for file in sorted([*ROOT.glob("xlcalc/**/*.py"), *ROOT.glob("core/**/*.py")]):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "msg":
                yield file.relative_to(ROOT).as_posix(), getattr(node.args[0], "value", None)
