from .names import NA as NA
from .names import DataFrame as DataFrame
from .names import Series as Series
from .names import api as api
from .names import concat as concat
from .names import factorize as factorize
