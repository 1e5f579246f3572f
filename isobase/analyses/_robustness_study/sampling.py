"""Random frames."""

from collections.abc import Mapping, Sequence
from typing import Any

from isobase.batch._sampling import ConvexSet, RandomVariable, latin_hypercube, varied_keys
from isobase.errors import InputError
from isobase.models._frame import IsolatedFrame


def paper_variables(frame: IsolatedFrame) -> tuple[dict[str, RandomVariable], tuple[ConvexSet, ...]]:
    """The scatter that Shi and Du give, for those of its keys that this frame has."""
    variables = {
        "dead_load_factor": RandomVariable(distribution="normal", cov=0.10),
        "live_load": RandomVariable(distribution="gamma", cov=0.45),
        "concrete.cover_strength": RandomVariable(distribution="lognormal", cov=0.14),
        "concrete.core_strength": RandomVariable(distribution="lognormal", cov=0.21),
        "steel.yield_strength": RandomVariable(distribution="lognormal", cov=0.07),
    }

    def given(keys: Sequence[str]) -> tuple[str, ...]:
        return tuple(key for key in keys if frame.value_at(key))

    strength = given(["bearing.yield_force", "bearing.characteristic_strength"])
    stiffness = given(["bearing.k1", "bearing.k2", "bearing.k1_y", "bearing.k2_y"])
    bearings = ConvexSet(deviation=0.2, axes=tuple(filter(None, (strength, stiffness))))
    return {key: variables[key] for key in given(list(variables))}, (bearings,)


def check_keys(frame: IsolatedFrame, keys: Sequence[str]) -> None:
    for key in keys:
        try:
            value = frame.value_at(key)
        except InputError as error:
            raise InputError(f"variables: {error}") from None
        numbers = value if isinstance(value, tuple) else (value,)
        if not all(isinstance(number, float) for number in numbers) or not any(numbers):
            raise InputError(
                f"variables: '{key}' cannot be random. It must be a quantity, or a list of them, that the "
                "model gives and that is not zero"
            )


def sample_frames(
    frame: IsolatedFrame,
    variables: Mapping[str, RandomVariable],
    convex_sets: Sequence[ConvexSet],
    count: int,
    seed: int,
) -> list[tuple[IsolatedFrame, dict[str, float]]]:
    """Each frame with the factor on each key. A list varies as one, and so does a key of every bearing."""
    keys = varied_keys(variables, convex_sets)
    drawn = latin_hypercube(dict.fromkeys(keys, 1.0), variables, convex_sets, samples=count, seed=seed)
    frames = []
    for number, factors in enumerate(drawn, start=1):
        try:
            frames.append((frame.replace(_changes(frame, factors)), factors))
        except InputError as error:
            raise InputError(
                f"variables: sample {number} is not a valid frame ({error}). Use less scatter, or a "
                "lognormal distribution, which stays positive"
            ) from None
    return frames


def _changes(frame: IsolatedFrame, factors: Mapping[str, float]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for key, factor in factors.items():
        twins = [f"bearings.{name}{key.removeprefix('bearing')}" for name in frame.bearings]
        for each in [key, *twins] if key.startswith("bearing.") else [key]:
            value = changes.get(each, frame.value_at(each))
            if value is not None:
                changes[each] = (
                    tuple(factor * part for part in value) if isinstance(value, tuple) else factor * value
                )
    return changes
