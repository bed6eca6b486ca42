"""What was issued: numbering, storing, looking up and labelling."""
