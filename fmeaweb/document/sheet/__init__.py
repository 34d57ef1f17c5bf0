"""A project as a worksheet: its columns, and the text of every cell."""
