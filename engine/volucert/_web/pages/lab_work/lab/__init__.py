"""The pages that edit the lab file."""
