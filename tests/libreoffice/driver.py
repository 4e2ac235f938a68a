"""Works LibreOffice as a user would. It runs in a Python that has UNO, and is told what to do
over its standard input: python driver.py PIPE_NAME CHANNEL_FOLDER.
"""

import sys
import threading
import time

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.beans import NamedValue, PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.task import XInteractionHandler
from com.sun.star.ucb import XCommandEnvironment

FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "ods": "calc8", "pdf": "calc_pdf_Export"}


class Consent(unohelper.Base, XCommandEnvironment, XInteractionHandler):
    """Says yes when the Extension Manager asks whether to install."""

    def getInteractionHandler(self):
        return self

    def getProgressHandler(self):
        return None

    def handle(self, request):
        request.getContinuations()[0].select()


class Signal(unohelper.Base, XCallback):
    def __init__(self):
        self.event = threading.Event()

    def notify(self, data):
        self.event.set()


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(1200):
            try:
                self.context = resolver.resolve(
                    f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
                )
                break
            except NoConnectException:
                time.sleep(0.1)
        self.desktop = self.service("com.sun.star.frame.Desktop")
        self.document = None

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def install(self, url):
        manager = self.context.getByName("/singletons/com.sun.star.deployment.ExtensionManager")
        manager.addExtension(url, (), "user", manager.createAbortChannel(), Consent())

    def quit(self):
        self.close()
        try:
            return self.desktop.terminate()
        except DisposedException:
            return True

    def idle(self):
        """Wait until what was put off has been done."""
        signal = Signal()
        self.service("com.sun.star.awt.AsyncCallback").addCallback(signal, None)
        assert signal.event.wait(60)

    def open(self, url, read_only=False):
        self.close()
        options = properties(ReadOnly=True) if read_only else ()
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, options)

    def close(self):
        if self.document:
            self.idle()
            self.document.close(True)
            self.document = None

    def save(self, url):
        self.document.storeToURL(url, properties(FilterName=FILTERS[url.rpartition(".")[2]]))

    def range(self, address):
        sheet, _, cells = address.rpartition("!")
        sheets = self.document.Sheets
        return (sheets.getByName(sheet) if sheet else sheets.getByIndex(0)).getCellRangeByName(
            cells
        )

    def type(self, address, text):
        """Type into a cell, or into a range as an array formula."""
        if ":" in address:
            self.range(address).setArrayFormula(text)
        else:
            self.range(address).FormulaLocal = text

    def formula(self, address):
        return self.range(address).FormulaLocal

    def api_formula(self, address):
        return self.range(address).Formula

    def add_macro(self, source):
        libraries = self.document.BasicLibraries
        if not libraries.hasByName("Standard"):
            libraries.createLibrary("Standard")
        libraries.getByName("Standard").insertByName("Module1", source)

    def values(self, address):
        """A range's rows. A blank is None and an error its text."""
        cells = self.range(address)
        return [
            [
                cells.getCellByPosition(c, r).String if v is None else None if v == "" else v
                for c, v in enumerate(row)
            ]
            for r, row in enumerate(cells.getDataArray())
        ]

    def sheet(self, name):
        cursor = self.document.Sheets.getByName(name).createCursor()
        cursor.gotoEndOfUsedArea(False)
        return self.values(f"{name}!A1:{cursor.AbsoluteName.rpartition('.')[2].split(':')[-1]}")

    def sheet_names(self):
        return self.document.Sheets.ElementNames

    def rename(self, old, new):
        self.document.Sheets.getByName(old).Name = new

    def protect(self, name):
        self.document.Sheets.getByName(name).protect("secret")

    def recalculate(self):
        self.document.calculateAll()

    def is_modified(self):
        return self.document.isModified()

    def command(self, name):
        """The text that the menu's command would show."""
        given = NamedValue("Command", name), NamedValue("Document", self.document)
        return self.service("org.xlcalc.Commands").execute(given)

    def menu(self):
        """The title and the URL of each item."""
        path = "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar/org.xlcalc.Menu/Submenu"
        items = self.service("com.sun.star.configuration.ConfigurationProvider")
        items = items.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", properties(nodepath=path)
        )
        return {i.Title.replace("~", ""): i.URL for i in map(items.getByName, items.ElementNames)}

    def click(self, title):
        frame = self.document.CurrentController.Frame
        frame.activate()
        helper = self.service("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(frame, self.menu()[title], "_self", 0, ())

    def selection(self):
        return self.document.CurrentSelection.AbsoluteName.replace("$", "")

    def figures(self, name):
        """The ranges of each chart's series, and the number of pictures."""
        sheet = self.document.Sheets.getByName(name)
        charts = []
        for chart in sheet.Charts:
            plane = chart.EmbeddedObject.getFirstDiagram().getCoordinateSystems()[0]
            charts.append(
                [
                    [data.Values.SourceRangeRepresentation for data in series.getDataSequences()]
                    for series in plane.getChartTypes()[0].getDataSeries()
                ]
            )
        return charts, sum(s.ShapeType.endswith("GraphicObjectShape") for s in sheet.DrawPage)

    def wizard(self):
        """Each function's description and arguments, as the Function Wizard has them."""
        found = {}
        for entry in self.service("com.sun.star.sheet.FunctionDescriptions"):
            entry = {item.Name: item.Value for item in entry}
            arguments = [(each.Name, each.Description) for each in entry.get("Arguments") or ()]
            found.setdefault(entry["Name"], []).append((entry["Description"], arguments))
        return found


if __name__ == "__main__":
    sys.path.append(sys.argv[2])
    from channel import Channel

    Channel(sys.stdin.buffer, sys.stdout.buffer).serve(Driver(sys.argv[1]))
