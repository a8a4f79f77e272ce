"""The software on which figures are computed."""

import platform
from importlib import import_module

import labunc


def versions() -> dict[str, str]:
    """Of all that can change a figure. As loaded: the disk may hold newer ones until a restart."""
    libraries = {n: import_module(n.lower()).__version__ for n in ("NumPy", "SciPy", "Pint")}
    return {"labunc": labunc.__version__, "Python": platform.python_version(), **libraries}
