"""pandas, loaded on first use so that `--help` and input errors come back at once."""

import lazy_loader

# Not lazy_loader.load, which is unsafe in threads on Python 3.11 and is woken by any search of sys.modules.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
