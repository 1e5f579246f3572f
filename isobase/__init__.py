"""Analyses of base-isolated buildings on OpenSeesPy."""

import lazy_loader

from isobase._core import console as _console

_console.protect_legacy_console()

# The public names are listed in __init__.pyi, and each is imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
