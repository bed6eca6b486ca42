"""Find a table's headings, and read what they say."""
