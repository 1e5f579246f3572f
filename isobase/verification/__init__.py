"""Cross-checks against closed forms, published values and independent solvers.

Each module here that has a function `checks` is one group of rows in `isobase verify`.
"""

from isobase.verification.check import Check
from isobase.verification.running import groups, run_checks

__all__ = ["Check", "groups", "run_checks"]
