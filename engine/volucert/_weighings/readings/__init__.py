"""The third step: walk the rows, and sort the deliveries into series."""
