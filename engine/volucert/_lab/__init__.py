"""Everything that a lab stores, and each thing that a person does to it. A feature has one folder."""
