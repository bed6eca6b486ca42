"""Triggers that refuse a careless change of what is only ever appended. `audit` finds a deliberate one."""

from alembic import op

_REFUSAL = "what has been recorded is never changed"


def append_only(*tables: str) -> None:
    if op.get_bind().dialect.name == "sqlite":
        action = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
    else:
        op.execute(
            f"CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger AS $$ BEGIN RAISE '{_REFUSAL}'; END $$ LANGUAGE plpgsql"
        )
        action = "FOR EACH ROW EXECUTE FUNCTION refuse_change()"
    for table in tables:
        for change in ("update", "delete"):
            op.execute(f"CREATE TRIGGER keep_{table}_{change} BEFORE {change} ON {table} {action}")
