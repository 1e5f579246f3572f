from .outcome import Outcome as Outcome
from .runner import Runner as Runner
from .sampling import ConvexSet as ConvexSet
from .sampling import RandomVariable as RandomVariable
from .sampling import latin_hypercube as latin_hypercube
from .tables import load_results as load_results
from .tables import tabulate as tabulate
