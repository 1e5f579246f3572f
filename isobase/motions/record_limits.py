"""The largest ground-motion inputs that are accepted, all well above real use."""

from isobase.errors import InputError

MAX_FILE_BYTES = 100_000_000
MAX_SAMPLES = 2_000_000
MAX_LINES = 2_100_000
MAX_COMPONENTS = 1_000
MAX_FILES = 10_000
MAX_SUITE_SAMPLES = 100_000_000
MAX_PERIODS = 10_000
SHORTEST_STEP, LONGEST_STEP = 1e-6, 10.0
# Far above any shaking, and far enough below overflow that squares and sums stay finite.
MAX_ACCELERATION = 1e30


def check_limit(count: float, limit: int, what: str, fix: str) -> None:
    if count > limit:
        raise InputError(f"{count:,.0f} {what} is over the limit of {limit:,}; {fix}")
