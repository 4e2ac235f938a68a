"""Cells to typed tables: headers, units, numbers, and messages with cell addresses."""
