"""The register's tables and rows."""
