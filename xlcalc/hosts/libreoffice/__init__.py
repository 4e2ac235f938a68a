"""LibreOffice Calc as a host: the extension, its installer, and the process that it talks to."""
