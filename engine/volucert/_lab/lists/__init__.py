"""Lists that a lab keeps in a spreadsheet: its models, and the instruments of an order."""
