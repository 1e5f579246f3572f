"""Which components belong together. What the files do not tell is reported, and never guessed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from isobase.motions.pairs import names
from isobase.motions.pairs.names import Axis, Split
from isobase.motions.pairs.pair import RecordPair
from isobase.motions.record import Record

_ALONE = "no other file's name and label show a horizontal at right angles to it, from the same recording"
_ALONE_VERTICAL = "it is a vertical, and its name matches no one pair"

_Keys = Callable[[Record], Iterable[Split]]
_Flat = Sequence[tuple[Record, Split]]
_Test = Callable[[_Flat, Sequence[Record]], bool]


@dataclass
class Matching:
    """`unpaired` has the name of each component that is in no pair, with the reason."""

    pairs: list[RecordPair] = field(default_factory=list)
    unpaired: list[tuple[str, str]] = field(default_factory=list)


def matched(files: Sequence[Sequence[Record]]) -> Matching:
    """Of each file's components. Pairs are in the order of their first files, and that one goes along x."""
    found, left = Matching(), [each[0] for each in files if len(each) == 1]
    for components in (each for each in files if len(each) > 1):
        _within_a_file(components, found)
    reasons: dict[str, str] = {}
    for keys, agrees in (
        (_by_folder_and_number, None),
        (_by_number, None),
        (_by_name, _names_agree),
        (_by_channel, _is_one_instrument),
    ):
        pairs = list(_grouped(left, keys, agrees, reasons))
        taken = {record.name for pair in pairs for record in pair.components().values()}
        found.pairs += pairs
        left = [each for each in left if each.name not in taken]
    found.unpaired += [
        (each.name, _ALONE_VERTICAL if each.direction == "vertical" else reasons.get(each.name, _ALONE))
        for each in left
    ]
    found.pairs.sort(key=lambda pair: pair.x.name)
    return found


def _within_a_file(components: Sequence[Record], found: Matching) -> None:
    flat, upright = ([c for c in components if c.direction == way] for way in ("horizontal", "vertical"))
    if len(flat) != 2:
        why: str | None = f"its file labels {len(flat)} of its {len(components)} components as horizontal"
    else:
        why = _why_no_pair(*flat)
    if why:
        found.unpaired += [(each.name, why) for each in components]
        return
    vertical = upright[0] if len(upright) == 1 else None
    found.pairs.append(RecordPair(name=flat[0].name.rpartition(" (")[0], x=flat[0], y=flat[1], z=vertical))
    others = (each for each in components if each.direction != "horizontal" and each is not vertical)
    found.unpaired += [(each.name, "it is not the one vertical of its file") for each in others]


def _by_number(record: Record) -> Iterator[Split]:
    if number := names.record_number(record.name):
        yield Split(number, None)


def _by_folder_and_number(record: Record) -> Iterator[Split]:
    return (Split(f"{record.name.rpartition('/')[0]}/{each.recording}", None) for each in _by_number(record))


def _by_name(record: Record) -> Iterator[Split]:
    return (each for each in names.splits(record.name) if each.axis or record.direction == "vertical")


def _by_channel(record: Record) -> Iterator[Split]:
    if recording := names.without_channel(record.name):
        yield Split(recording, names.axis_of(record.component))


def _names_agree(flat: _Flat, upright: Sequence[Record]) -> bool:
    """Bare numbers are azimuths only if the headers say so, a vertical has their name, or they are axes."""
    (_, first), (_, second) = flat
    if not (first.axis and second.axis and names.at_right_angles(first.axis, second.axis)):
        return False
    if not (first.is_number or second.is_number):
        return True
    labels = [names.axis_of(record.component) for record, _ in flat]
    if all(labels):
        return all(
            label and split.axis and (label.angle - split.axis.angle) % 360 == 0
            for label, (_, split) in zip(labels, flat, strict=True)
        )
    is_exact = (first.axis.angle - second.axis.angle) % 180 == 90
    return is_exact and (bool(upright) or first.axis.angle % 90 == 0)


def _is_one_instrument(flat: _Flat, upright: Sequence[Record]) -> bool:
    """Three channels at right angles by their headers, with one step and one length."""
    every = [*(record for record, _ in flat), *upright]
    lengths = [each.samples for each in every]
    is_alike = len({each.dt for each in every}) == 1 and max(lengths) <= 1.01 * min(lengths)
    return len(upright) == 1 and is_alike and bool(names.at_right_angles(flat[0][1].axis, flat[1][1].axis))


def _grouped(
    records: Sequence[Record], keys: _Keys, agrees: _Test | None, reasons: dict[str, str]
) -> Iterator[RecordPair]:
    """Without a test that a group `agrees`, its key is proof of one recording."""
    groups: dict[str, dict[str, tuple[Record, Split]]] = defaultdict(dict)
    for record in records:
        for split in keys(record):
            groups[split.recording].setdefault(record.name, (record, split))
    offers: dict[tuple[str, str], tuple[Record, Record, dict[str, Record]]] = {}
    for group in groups.values():
        flat = [each for each in group.values() if each[0].direction != "vertical"]
        upright = {name: each for name, (each, _) in group.items() if each.direction == "vertical"}
        if len(flat) > 2 and not agrees:
            reasons |= {each.name: f"{len(flat)} horizontals have its record number" for each, _ in flat}
        if len(flat) != 2 or (agrees and not agrees(flat, list(upright.values()))):
            continue
        (x, _), (y, _) = flat
        if why := _why_no_pair(x, y) or (not agrees and _why_one_component(x, y)):
            reasons |= {x.name: why, y.name: why}
            continue
        offers.setdefault((x.name, y.name), (x, y, {}))[2].update(upright)
    claims = Counter(name for both, (_, _, upright) in offers.items() for name in (*both, *upright))
    for x, y, upright in offers.values():
        if claims[x.name] > 1 or claims[y.name] > 1:
            reasons |= dict.fromkeys((x.name, y.name), "the names allow more than one way to pair it")
            continue
        vertical = next((each for name, each in upright.items() if len(upright) == claims[name] == 1), None)
        if keys is _by_channel:
            doubt = f"{x.name} and {y.name} are paired as channels: check that they are of one sensor."
            x = replace(x, warnings=(*x.warnings, doubt))
        yield RecordPair(name=names.common_name(x.name, y.name), x=x, y=y, z=vertical)


def _why_no_pair(first: Record, second: Record) -> str | None:
    both = f"{first.name} and {second.name}"
    if first == second:
        return f"{both} are the same motion"
    if names.at_right_angles(names.axis_of(first.component), names.axis_of(second.component)) is False:
        return f"{both} are labelled {first.component} and {second.component}, which are not at right angles"
    return None


def _why_one_component(first: Record, second: Record) -> str | None:
    """Two files may hold one component in two formats, or lie in two folders."""
    stems = {PurePosixPath(each.name.lower()).stem for each in (first, second)}
    if len(stems) == 1 and not names.at_right_angles(_of_suffix(first), _of_suffix(second)):
        return f"{first.name} and {second.name} are named as the same component"
    return None


def _of_suffix(record: Record) -> Axis | None:
    """K-NET's names differ only there: .NS and .EW, which KiK-net follows with the sensor's number."""
    suffix = record.name.rpartition(".")[2]
    return names.axis_of(suffix if suffix.isdigit() else suffix.rstrip("12"))
