"""The commands that judge: evaluate, import, compare and pump."""
