"""Maps a function over cases, in isolated workers, and remembers what has been done."""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import importlib.metadata
import math
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from isobase._version import __version__
from isobase.batch.codec import encode
from isobase.batch.fingerprint import Fingerprint, fingerprint
from isobase.batch.limits import MAX_WORKERS, listed_cases
from isobase.batch.local import in_worker, run_locally, usable_cores
from isobase.batch.outcome import Outcome, Reply
from isobase.batch.progress import progress
from isobase.batch.slot import Work
from isobase.batch.store import open_store
from isobase.batch.user_code import pack
from isobase.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

_Case = TypeVar("_Case")


@dataclass(frozen=True, kw_only=True)
class Runner:
    """Where and how cases run."""

    workers: int | None = None
    """How many processes run on this machine. By default one for each usable core."""
    timeout: float | None = None
    """A case that takes longer than this, in s, fails. A worker's first case includes a second or two of
    imports."""
    store: str | Path | None = None
    """The path of a SQLite file. Each case is saved there as it ends, and is not run again."""
    retry_failed: bool = False
    """Run the stored failures again."""
    scheduler: str | Client | None = None
    """The address of a Dask scheduler, or a `Client`, in place of workers on this machine."""
    progress: bool = True
    """Show progress on standard error: a bar on a terminal, and a line every 30 s elsewhere."""

    def __post_init__(self) -> None:
        workers, timeout = self.workers, self.timeout
        if workers is not None and not (isinstance(workers, Integral) and 1 <= int(workers) <= MAX_WORKERS):
            raise InputError(f"workers: give a whole number from 1 to {MAX_WORKERS}, not {workers!r}")
        if timeout is not None and not (isinstance(timeout, Real) and 0 < float(timeout) < math.inf):
            raise InputError(f"timeout: give a positive number of seconds, not {timeout!r}")
        if workers is not None and self.scheduler is not None:
            raise InputError("workers: a cluster has its own; give either workers or scheduler")
        if self.store is not None and Path(self.store).is_dir():
            raise InputError(f"store: {self.store} is a folder; name a file, such as cases.sqlite")

    def map(
        self,
        function: Callable[[_Case], Any],
        cases: Iterable[_Case],
        *,
        keys: Iterable[Any] | None = None,
        label: str = "cases",
    ) -> list[Outcome]:
        """The outcome of `function(case)` for each case, in order.

        The function returns numbers, text, numpy arrays, or lists and dicts of them. The store knows a
        case by its content, or by its entry in `keys`, together with the function and the versions.
        `label` names the cases on the progress bar and in the store.
        """
        if not callable(function):
            raise InputError(f"expected a function to run on each case, not a {type(function).__name__}")
        cases = listed_cases(cases)
        inputs = cases if keys is None else listed_cases(keys)
        if len(inputs) != len(cases):
            raise InputError(f"keys: there are {len(inputs)} for {len(cases)} cases")
        if self.store is None or not cases:
            outcomes = self._run(function, cases, label, {}, lambda index, reply: None)
        else:
            with open_store(Path(self.store).expanduser()) as store:
                store_keys = _store_keys(function, inputs)

                def save(index: int, reply: Reply) -> None:
                    store.put(
                        store_keys[index], label, index, encode(inputs[index], otherwise=_in_words), reply
                    )

                stored = enumerate(map(store.get, store_keys))
                reused = {
                    index: reply.outcome(reused=True)
                    for index, reply in stored
                    if reply and self._stands(reply)
                }
                outcomes = self._run(function, cases, label, reused, save)
        return [outcomes[index] for index in range(len(cases))]

    def _run(
        self,
        function: Callable[[_Case], Any],
        cases: Sequence[_Case],
        label: str,
        outcomes: dict[int, Outcome],
        save: Callable[[int, Reply], None],
    ) -> dict[int, Outcome]:
        """Fill in the outcomes that are missing."""
        missing = [index for index in range(len(cases)) if index not in outcomes]
        if not missing:
            return outcomes
        modules = Fingerprint((function, cases[missing[0]])).modules
        work = Work(pack(function, modules, "the function"), self.timeout)
        packed = ((index, pack(cases[index], modules, f"case {index + 1}")) for index in missing)
        failed = sum(outcome.status == "failed" for outcome in outcomes.values())
        with (
            progress(label, len(cases), len(outcomes), shown=self.progress and not in_worker()) as update,
            closing(self._replies(work, packed, len(missing))) as replies,
        ):
            for index, reply in replies:
                save(index, reply)
                outcomes[index] = reply.outcome(reused=False)
                failed += reply.error is not None
                update(len(outcomes), failed)
        return outcomes

    def _stands(self, stored: Reply) -> bool:
        """Whether a stored reply is still the answer. A time-out is not, once the limit has been raised."""
        if stored.timed_out and stored.seconds < (self.timeout or math.inf):
            return False
        return stored.error is None or not self.retry_failed

    def _replies(
        self, work: Work, cases: Iterable[tuple[int, bytes]], count: int
    ) -> Generator[tuple[int, Reply]]:
        if self.scheduler is not None:
            from isobase.batch.cluster import run_on_cluster

            return run_on_cluster(work, cases, self.scheduler)
        cores = usable_cores(self.workers)
        workers = min(cores, count)
        return run_locally(dataclasses.replace(work, cores=cores // workers), cases, workers)


@functools.cache
def _solver_version() -> str:
    return importlib.metadata.version("openseespy")


def _store_keys(function: Callable[..., Any], inputs: Sequence[Any]) -> list[str]:
    """A case that is listed twice has two keys, so that a function that draws at random keeps both draws."""
    seen: Counter[str] = Counter()
    code, keys = fingerprint(function), []
    for digest in map(fingerprint, inputs):
        seen[digest] += 1
        identity = f"{__version__} {_solver_version()} {code} {digest} {seen[digest]}"
        keys.append(hashlib.sha256(identity.encode()).hexdigest())
    return keys


def _in_words(value: Any) -> str:
    """For the reader of a store: a record by its name, and anything else as Python shows it."""
    if isinstance(value, Path):
        return str(value)
    name = getattr(value, "name", None)
    return name if isinstance(name, str) else repr(value)
