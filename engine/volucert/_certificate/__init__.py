"""A Result as a certificate, a raw record and a DCC; signing and verifying.

Each module imports its own heavy libraries.
"""
