"""The commands about this computer: serve, balance and doctor."""
