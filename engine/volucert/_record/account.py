"""How a weighing file was read, as the record keeps it."""

from .._validation import Model, String


class FileAccount(Model):
    file: String
