"""The workbench: pages for people, and routes for programs."""

from .._lab.workspace import Workspace
from .app import create_app
from .network import checked_network
from .server import listen_on, run_server

__all__ = ["Workspace", "checked_network", "create_app", "listen_on", "run_server"]
