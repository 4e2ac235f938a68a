"""The cell functions, each declared once with ``registry.cell_function`` in a module here."""
