"""Finds the FMEA in a sheet: header, then columns, then rows, then a project document. See `reading`."""
