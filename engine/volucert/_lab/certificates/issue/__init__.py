"""Number, render and store a certificate."""
