"""The workbench: a page for one user, on this computer only."""

from .._lab.workspace import Workspace
from .app import create_app, listen_on, run_server

__all__ = ["Workspace", "create_app", "listen_on", "run_server"]
