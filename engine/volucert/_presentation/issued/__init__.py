"""What the register holds, as lists and reports."""
