from ._outcome import Outcome as Outcome
from ._runner import Runner as Runner
from ._sampling import ConvexSet as ConvexSet
from ._sampling import RandomVariable as RandomVariable
from ._sampling import latin_hypercube as latin_hypercube
from ._tabulate import load_results as load_results
from ._tabulate import tabulate as tabulate
