"""Write to the terminal, and end a command."""
