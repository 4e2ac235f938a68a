"""Excel, through xlwings: the add-in, its cell functions, and the host for an open workbook."""
