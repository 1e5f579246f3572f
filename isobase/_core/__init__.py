"""What every model and analysis is made of: validated values, units, messages and warnings."""

import lazy_loader

# The names that most modules need are listed in __init__.pyi, and each is imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
