"""Change the lab file as its owner would: a value at a time, with the comments left in place."""
