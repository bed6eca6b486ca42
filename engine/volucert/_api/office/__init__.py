"""A lab's day: its lab file, models, orders, returning instruments, review and labels."""
