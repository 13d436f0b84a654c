"""Runs every benchmark, or those named."""

import platform
import sys
from importlib import import_module

from benchmarks.measure import DATA_NOTE

NAMES = ["kernel", "commands", "search", "bound", "digester", "farm", "kinds", "readers", "sweeps"]

if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}. {DATA_NOTE}")
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(NAMES)}.")
        module = import_module(f"benchmarks.{name}")
        print(f"\n## {module.__doc__}", flush=True)
        module.main()
