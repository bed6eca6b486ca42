"""Certificates and registers as someone with an editor might leave them."""

import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pypdf
import volucert
from pypdf.generic import NameObject, TextStringObject
from volucert._certificate.rendering.pdf import page_digest

# Issued by release 657628f, by serial number. Most rest on a rule that has been corrected since.
EARLIER_REGISTER = Path(__file__).parent / "formats" / "1-corrected" / "register.sqlite"


def earlier_register(path="old.db"):
    shutil.copyfile(EARLIER_REGISTER, path)
    return volucert.Register(path)


def earlier_pdf(serial):
    with closing(sqlite3.connect(f"{EARLIER_REGISTER.as_uri()}?immutable=1", uri=True)) as database:
        query = "SELECT pdf FROM certificates JOIN documents USING (id) WHERE serial = ?"
        return database.execute(query, (serial,)).fetchone()[0]


def problems(pdf, **options):
    return " ".join(volucert.verify(pdf, **options).to_dict()["problems"])


def attachments(pdf):
    return {name: versions[0] for name, versions in pypdf.PdfReader(io.BytesIO(pdf)).attachments.items()}


def edited(pdf, change):
    """`change` is given pypdf's writer."""
    writer, stream = pypdf.PdfWriter(clone_from=io.BytesIO(pdf)), io.BytesIO()
    change(writer)
    writer.write(stream)
    return stream.getvalue()


def with_files(pdf, files):
    """By one who knows the format: the pages' digests are made to fit."""
    files = {**attachments(pdf), **files}
    writer, stream = pypdf.PdfWriter(), io.BytesIO()
    pages = [writer.add_page(page) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]
    for name, content in files.items():
        writer.add_attachment(name, content)
    for number, page in enumerate(pages, 1):
        digest = page_digest(number, len(pages), page.get_contents().get_data(), files)
        page[NameObject("/VolucertDigest")] = TextStringObject(digest)
    writer.write(stream)
    return stream.getvalue()


def with_replaced(pdf, name, old, new):
    content = attachments(pdf)[name]
    assert old in content
    return with_files(pdf, {name: content.replace(old, new, 1)})


def edit_register(path, table, column, value, key=1):
    """As with an SQLite editor: lift the triggers, change one row, and put them back."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        triggers = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        (old,) = database.execute(f"SELECT {column} FROM {table} WHERE id = ?", (key,)).fetchone()
        new = value(old) if callable(value) else value
        assert new != old
        database.executescript("".join(f"DROP TRIGGER {name};" for name, _ in triggers))
        database.execute(f"UPDATE {table} SET {column} = ? WHERE id = ?", (new, key))
        database.executescript("".join(f"{sql};" for _, sql in triggers))


def run_sql(path, statement):
    """As with a database editor, with the triggers lifted meanwhile."""
    if str(path).startswith("postgresql://"):
        with psycopg.connect(str(path)) as database:
            database.execute("SET session_replication_role = replica")
            assert database.execute(statement).rowcount
        return
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        triggers = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        database.executescript("".join(f"DROP TRIGGER {name};" for name, _ in triggers))
        assert database.execute(statement).rowcount
        database.executescript("".join(f"{sql};" for _, sql in triggers))
