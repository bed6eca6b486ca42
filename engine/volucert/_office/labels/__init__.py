"""Stickers for calibrated instruments."""
