"""Native charts and pictures on a result sheet.

They stay anchored to the page: anchored to cells by the API, they can make a save as .ods endless.
"""

from __future__ import annotations

import base64
import uuid
from typing import Any

import uno
from com.sun.star.awt import FontWeight, Rectangle, Size
from com.sun.star.beans import PropertyValue
from com.sun.star.chart.MissingValueTreatment import LEAVE_GAP
from com.sun.star.chart2 import Symbol
from com.sun.star.drawing import LineDash

from .office import area, assign, service

POINT = 2540 / 72  # in Calc's hundredths of a millimetre
_GRID_COLOUR = 0xD9D9D9
_NO_FILL = uno.Enum("com.sun.star.drawing.FillStyle", "NONE")
_DASH, _DASHES = "xlcalc dash", LineDash(Dashes=1, DashLen=240, Distance=150)


def add_picture(document: Any, sheet: Any, picture: dict[str, Any]) -> None:
    stream = service("io.SequenceInputStream")
    stream.initialize((uno.ByteSequence(base64.b64decode(picture["png"])),))
    source = PropertyValue(Name="InputStream", Value=stream)
    shape = document.createInstance("com.sun.star.drawing.GraphicObjectShape")
    shape.Graphic = service("graphic.GraphicProvider").queryGraphic((source,))
    sheet.DrawPage.add(shape)
    corner = _corner(sheet, picture)
    shape.Size = Size(round(picture["width"] * POINT), round(picture["height"] * POINT))
    shape.Position = corner.Position
    shape.Description = picture["title"]


def add_chart(document: Any, sheet: Any, chart: dict[str, Any]) -> None:
    data = document.Sheets.getByName(chart["data_sheet"])
    corner = _corner(sheet, chart)
    size = round(chart["width"] * POINT), round(chart["height"] * POINT)
    frame = Rectangle(corner.Position.X, corner.Position.Y, *size)
    # LibreOffice crashes if a chart takes the name of one that has just been removed.
    name = f"xlcalc {uuid.uuid4().hex[:12]}"
    # Given no range, a chart would keep data of its own instead of reading the sheet.
    seed = area(data, chart["series"][0]["y"] if chart["series"] else [1, 1, 1, 1])
    sheet.Charts.addNewByName(name, frame, (seed.RangeAddress,), False, False)
    model = sheet.Charts.getByName(name).EmbeddedObject
    model.lockControllers()
    try:
        model.setDiagram(model.createInstance("com.sun.star.chart.XYDiagram"))
        dashes = model.createInstance("com.sun.star.drawing.DashTable")
        dashes.insertByName(_DASH, _DASHES)
        diagram = model.getFirstDiagram()
        plane = diagram.getCoordinateSystems()[0]
        series = tuple(_series(model.getDataProvider(), data, each) for each in chart["series"])
        plane.getChartTypes()[0].setDataSeries(series)
        diagram.MissingValueTreatment = LEAVE_GAP
        _axis(plane.getAxisByDimension(0, 0), chart["x_range"], chart["log_x"])
        _axis(plane.getAxisByDimension(1, 0), chart["y_range"], False)
        model.HasMainTitle = True
        assign(model.Title, String=chart["title"], CharHeight=12.0, CharWeight=FontWeight.BOLD)
        assign(model.Diagram, HasXAxisTitle=True, HasYAxisTitle=True)
        assign(model.Diagram.XAxisTitle, String=chart["x_title"], CharHeight=10.0)
        assign(model.Diagram.YAxisTitle, String=chart["y_title"], CharHeight=10.0)
        model.HasLegend = len(series) > 1
        if len(series) > 1:
            model.Legend.Alignment = uno.Enum("com.sun.star.chart.ChartLegendPosition", "BOTTOM")
            assign(diagram.Legend, FillStyle=_NO_FILL, LineStyle=_line("NONE"))
        assign(diagram.Wall, FillStyle=_NO_FILL)
    finally:
        model.unlockControllers()
    sheet.DrawPage.getByIndex(sheet.DrawPage.Count - 1).Description = chart["title"]


def _corner(sheet: Any, figure: dict[str, Any]) -> Any:
    return sheet.getCellByPosition(figure["column"] - 1, figure["row"] - 1)


def _series(provider: Any, data: Any, series: dict[str, Any]) -> Any:
    def sequence(box: list[int], role: str) -> Any:
        # By way of XML, since the provider reads addresses in the syntax that the user has chosen.
        sheet, _, cells = area(data, box).AbsoluteName.rpartition(".")
        address = ":".join(f"{sheet[1:]}.{cell}" for cell in cells.split(":"))
        made = provider.createDataSequenceByRangeRepresentation(
            provider.convertRangeFromXML(address)
        )
        made.Role = role
        return made

    x, y = (service("chart2.data.LabeledDataSequence") for _ in "xy")
    x.setValues(sequence(series["x"], "values-x"))
    y.setValues(sequence(series["y"], "values-y"))
    y.setLabel(sequence(series["name"], "label"))
    made = service("chart2.DataSeries")
    made.setData((x, y))
    style, colour = series["style"], int(series["colour"], 16)
    line = {"markers": "NONE", "dashed": "DASH"}.get(style, "SOLID")
    marker = uno.Enum(
        "com.sun.star.chart2.SymbolStyle", "STANDARD" if "markers" in style else "NONE"
    )
    circle = Symbol(Style=marker, StandardSymbol=8, Size=Size(180, 180), FillColor=colour)
    assign(made, Color=colour, LineWidth=60, Symbol=circle)
    assign(made, LineStyle=_line(line), LineDashName=_DASH, LineDash=_DASHES)
    return made


def _line(style: str) -> Any:
    return uno.Enum("com.sun.star.drawing.LineStyle", style)


def _axis(axis: Any, limits: list[float], log: bool) -> None:
    scale = axis.getScaleData()
    scale.Minimum, scale.Maximum = map(float, limits)
    if log:
        scale.Scaling = service("chart2.LogarithmicScaling")
    axis.setScaleData(scale)
    axis.CrossoverPosition = uno.Enum("com.sun.star.chart.ChartAxisPosition", "START")
    assign(axis.getGridProperties(), Show=True, LineColor=_GRID_COLOUR)
