"""The second step: find the tables among the cells, and give each column its role."""
