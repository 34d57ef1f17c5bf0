"""Data in and out. The project document and the worksheet reader work without Django."""
