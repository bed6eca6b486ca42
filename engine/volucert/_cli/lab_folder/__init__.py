"""The commands that work in the workbench's folder. Each imports the engine when it runs."""
