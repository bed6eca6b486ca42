"""What the pages of a certificate and of a raw record hold, as HTML."""
