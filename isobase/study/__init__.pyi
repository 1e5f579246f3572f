from ._load import load as load
from ._study import Study as Study
from ._sweep import Sweep as Sweep
from ._sweep import sweep as sweep
