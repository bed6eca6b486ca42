"""Tools for those who write standards, records and catalogues."""
