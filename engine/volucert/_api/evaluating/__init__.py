"""Judge records and weighing files."""
