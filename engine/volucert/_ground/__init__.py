"""What every other part stands on: messages, errors, units, rounding, files and formulas."""
