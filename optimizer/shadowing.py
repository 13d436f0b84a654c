"""Our packages have common names, so a user's own file can hide one of them."""

import sys
from importlib.util import find_spec
from pathlib import Path


def refuse_shadowed_packages() -> None:
    """Raise ImportError, naming the file to rename, if `models` or `problems` is not ours."""
    home = Path(__file__).resolve().parents[1]
    for name in ("models", "problems"):
        loaded = sys.modules.get(name)
        found = getattr(loaded, "__file__", None) or getattr(find_spec(name), "origin", None)
        if found and Path(found).resolve() != (home / name / "__init__.py").resolve():
            culprit = Path(found).parent if Path(found).stem == "__init__" else found
            raise ImportError(f"{culprit} hides Hearthgrid's own {name!r} package. Rename it.")
