"""Set Volucert up on a computer, and serve the workbench there."""
