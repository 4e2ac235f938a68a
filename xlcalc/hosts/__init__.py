"""The places where a workbook lives: a file, Excel, LibreOffice. A host only reads and writes."""
