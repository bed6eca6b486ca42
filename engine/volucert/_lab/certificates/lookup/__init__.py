"""What the register answers."""
