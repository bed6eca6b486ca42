"""Let a lab's own template change the look, and nothing else."""
