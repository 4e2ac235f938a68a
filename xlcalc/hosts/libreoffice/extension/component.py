"""What LibreOffice registers."""

import unohelper

from .addin import Functions
from .commands import Commands
from .formulas import SERVICE

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, SERVICE, (SERVICE, "com.sun.star.sheet.AddIn"))
g_ImplementationHelper.addImplementation(Commands, "org.xlcalc.Commands", ("org.xlcalc.Commands",))
