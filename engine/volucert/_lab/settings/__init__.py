"""The lab file: its versions, its models, and the changes that the workbench makes to it."""
