"""Read, write and try standards, and start files from them."""
