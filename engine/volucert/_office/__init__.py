"""The lab's day around the calibrations: its file, its models, orders, returning instruments, review and labels."""
