"""Stability of sleeved columns, S-columns and mono-symmetric arches."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stbl.api import solve
    from stbl.errors import CaseError, SolverError
    from stbl.result.model import Result
    from stbl.version import __version__

__all__ = ["CaseError", "Result", "SolverError", "__version__", "solve"]

# Imported on first use, so that `stbl --help` does not wait for them.
_HOMES = {
    "solve": "api",
    "CaseError": "errors",
    "SolverError": "errors",
    "Result": "result.model",
    "__version__": "version",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'stbl' has no attribute '{name}'")
    return getattr(import_module(f"stbl.{_HOMES[name]}"), name)
