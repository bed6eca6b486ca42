"""GTC imports SciPy's optimisers for one function that we never call, and that takes a third of a short run."""

import importlib
import importlib.util
import sys

_OPTIMISERS = "scipy.optimize"


def defer_optimisers() -> None:
    """They load on first use instead. For the command's own process: a library should not do this to its caller."""
    if _OPTIMISERS in sys.modules:
        return
    spec = importlib.util.find_spec(_OPTIMISERS)
    if spec is None or spec.loader is None:
        return
    spec.loader = importlib.util.LazyLoader(spec.loader)
    module = importlib.util.module_from_spec(spec)
    sys.modules[_OPTIMISERS] = module
    spec.loader.exec_module(module)
    vars(importlib.import_module("scipy"))["optimize"] = module
