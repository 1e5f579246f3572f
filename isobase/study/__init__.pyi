from .loading import load as load
from .study_file import Study as Study
from .sweeps.running import Sweep as Sweep
from .sweeps.running import sweep as sweep
