"""The worksheet: reading it, editing it like a spreadsheet, and releasing it."""
