"""`volucert user`. Whoever can write the database can run these, and the history says so."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from ..._ground.errors import InputError
from ..._ground.messages import say
from .. import options as o
from ..lab_folder.folder_options import Folder, OtherRegister, group, open_workspace
from .typed_password import PasswordStdin, read_password

app = group("The people who log in. The first user turns logins on for good.")

Login = Annotated[str, Argument(metavar="LOGIN", help="What the user types to log in.")]
_ROLE = Option("--role", metavar="ROLE", help="viewer, technician, approver or manager; may be repeated.")
_HERE = Path()


@app.command()
def add(
    login: Login,
    name: Annotated[
        str, Option(metavar="TEXT", help="As certificates print it. It cannot be changed later.")
    ],
    roles: Annotated[list[str], _ROLE],
    password_stdin: PasswordStdin = False,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Add a user, who should type the password."""
    from ..._lab.people.accounts import Administrator, add_user
    from ..terminal.console import line

    workspace = open_workspace(folder, register, lang)
    password = read_password(password_stdin, is_new=True)
    with workspace.transaction():
        user = add_user(workspace.database, Administrator.on_the_command_line(), login, name, roles, password)
    line(say("{label}: {value}", label=say("User added"), value=user.login))


@app.command()
def token(
    login: Login,
    password_stdin: PasswordStdin = False,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Print a new token, for the HTTP API or for VOLUCERT_TOKEN."""
    from ..._lab.people.accounts import ON_THE_COMMAND_LINE, existing_user
    from ..._lab.people.api_tokens import make_token
    from ..._lab.people.authenticate import authenticate

    workspace = open_workspace(folder, register, lang)
    existing_user(workspace.database, login)
    user = authenticate(workspace.database, login, read_password(password_stdin), ON_THE_COMMAND_LINE)
    print(make_token(workspace.database, user, workspace.lab().password_days))


@app.command("list")
def list_all(folder: Folder = _HERE, register: OtherRegister = None, lang: o.Lang = "en") -> None:
    """Every user, with the disabled ones."""
    from ..._lab.people.users import list_users
    from ..terminal.console import table

    rows = [
        (
            user.login,
            user.name,
            user.role_labels,
            say("Disabled") if user.disabled else "",
        )
        for user in list_users(open_workspace(folder, register, lang).database)
    ]
    table([say("Login"), say("Name"), say("Roles"), say("Access")], rows, left=range(4))


@app.command()
def change(
    login: Login,
    roles: Annotated[list[str] | None, _ROLE] = None,
    disable: Annotated[
        bool, Option("--disable", help="End the user's sessions and tokens, and refuse logins.")
    ] = False,
    enable: Annotated[bool, Option("--enable", help="Let a disabled user log in again.")] = False,
    new_password: Annotated[
        bool, Option("--new-password", help="Set a password, which the user must change at the next login.")
    ] = False,
    revoke: Annotated[bool, Option("--revoke-tokens", help="End all of the user's tokens.")] = False,
    password_stdin: PasswordStdin = False,
    folder: Folder = _HERE,
    register: OtherRegister = None,
    lang: o.Lang = "en",
) -> None:
    """Change a user. The roles that are given replace the present ones."""
    from ..._lab.people import accounts
    from ..._lab.people.api_tokens import revoke_tokens
    from ..terminal.console import line

    workspace = open_workspace(folder, register, lang)
    if (disable and enable) or not (roles or disable or enable or new_password or revoke):
        raise InputError(say("say what is to change; `volucert user change --help` has the choices"))
    database, by = workspace.database, accounts.Administrator.on_the_command_line()
    login = accounts.existing_user(database, login).login
    password = read_password(password_stdin, is_new=True) if new_password else None
    with workspace.transaction():
        if roles:
            accounts.set_roles(database, by, login, roles)
        if disable or enable:
            accounts.set_disabled(database, by, login, disabled=disable)
        if password is not None:
            accounts.reset_password(database, by, login, password)
        if revoke:
            revoke_tokens(database, login, by.name)
    line(say("Saved."))


def add_commands(main: Typer) -> None:
    main.add_typer(app, name="user")
