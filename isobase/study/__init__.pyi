from ._load import load as load
from ._study import Study as Study
