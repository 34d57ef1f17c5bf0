"""The FMEA as a form of one sheet, out and back in."""
