"""A Result as rows of words and figures, for the terminal, the certificate and the workbench alike."""
