"""Spreadsheet files as grids of text, whatever they hold."""
