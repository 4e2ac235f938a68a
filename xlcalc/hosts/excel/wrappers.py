"""The VBA that is made from the registry: a wrapper and the wizard's texts for each function."""

from xlcalc.functions.registry import Function, functions
from xlcalc.hosts.excel.escaping import literal
from xlcalc.hosts.excel.installation import Installation
from xlcalc.tables.schema import Column

_LONGEST_HELP = 255  # MacroOptions refuses more
# Keywords, and the names that the body of a wrapper needs.
_RESERVED = """
abs addressof and any array as attribute boolean byref byte byval call case circle close const
currency date debug decimal declare dim do doevents double each else elseif empty end endif enum
eqv erase error event exit false fix for friend function get global gosub goto if imp implements
in input int integer is lbound len let like line local lock long loop lset me mid mod new next not
nothing null on open option optional or paramarray preserve print private property pset public put
raiseevent redim rem resume return rset scale seek select set sgn shared single spc static step
stop string sub tab then to true type typeof ubound unlock until variant wend while with withevents
write xor
"""


def function_module() -> str:
    return "\n".join([_head("XlcalcFunctions"), *map(_wrapper, functions().values())])


def wizard_module() -> str:
    """A procedure for each function, since VBA limits a procedure's size."""
    calls = "".join(f"    Describe_{name}\n" for name in functions())
    return "\n".join(
        [
            _head("XlcalcWizard") + "Option Private Module\n",
            f"Public Sub XlcalcDescribeAll()\n{calls}End Sub\n",
            *map(_description, functions().values()),
        ]
    )


def settings_module(installation: Installation) -> str:
    values = {"XlcalcPython": installation.python, "XlcalcLibraries": installation.libraries}
    return (
        _head("XlcalcSettings")
        + "Option Private Module\n"
        + "".join(
            f"\nPublic Function {name}() As String\n    {name} = {literal(value)}\nEnd Function\n"
            for name, value in values.items()
        )
    )


def _head(name: str) -> str:
    return f'Attribute VB_Name = "{name}"\n\' Written by xlcalc.\nOption Explicit\n'


def argument_name(column: Column) -> str:
    """VBA spells a name one way in the whole project, so `alpha` would rename ALPHA."""
    taken = column.name.lower() in _RESERVED.split() or column.name.upper() in functions()
    return f"{column.name}_" if taken else column.name


def _wrapper(function: Function) -> str:
    names = [argument_name(column) for column in function.arguments]
    required = [*(column.required for column in function.arguments), False].index(False)
    declared = [*names[:required], *(f"Optional {name}" for name in names[required:])]
    return (
        f"Public Function {function.name}({', '.join(declared)})\n"
        f'    {function.name} = XlcalcAnswer("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _description(function: Function) -> str:
    unit = function.returns.default.text
    lines = [
        f"Private Sub Describe_{function.name}()",
        "#If Mac Then",
        "#Else",
        f"    Dim about(1 To {len(function.arguments)}) As String, purpose As String",
        f"    purpose = {_help(function.help, f' Unit: {unit}.' if unit else '')}",
    ]
    for number, column in enumerate(function.arguments, 1):
        unit = column.quantity.default.text
        ending = f" In {unit}, or text with a unit." if unit else ""
        lines.append(f"    about({number}) = {_help(column.help, ending)}")
    lines += [
        "    Application.MacroOptions _",
        f"""        Macro:="'" & Replace(ThisWorkbook.Name, "'", "''") & "'!{function.name}", _""",
        f"        Description:=purpose, Category:={literal(f'xlcalc: {function.category}')}, _",
        "        ArgumentDescriptions:=about",
        "#End If",
        "End Sub\n",
    ]
    return "\n".join(lines)


def _help(text: str, ending: str) -> str:
    room = _LONGEST_HELP - len(ending)
    return literal((text if len(text) <= room else text[: room - 1] + "…") + ending)
