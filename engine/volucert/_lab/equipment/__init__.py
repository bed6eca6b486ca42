"""The equipment of a calibration: which it was, and the connection to its balance."""
