"""A customer's instruments that came in together, and are judged on the same terms."""
