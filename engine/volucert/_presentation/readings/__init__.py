"""Where the readings came from: a file, or the log."""
