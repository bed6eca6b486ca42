"""The workbench: a page for one user, on this computer only."""

from .app import create_app, listen_on, run_server
from .workspace import Workspace

__all__ = ["Workspace", "create_app", "listen_on", "run_server"]
