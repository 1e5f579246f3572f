"""Real files from each network, against peaks, steps and counts that were read from them independently."""

import json

import pytest

from isobase.errors import InputError
from isobase.motions import read_components, read_records


@pytest.mark.parametrize("collection", ["formats", "more-formats"])
def test_every_real_file_is_read_or_refused_as_expected(shared, collection):
    folder = shared / "records" / collection
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        if expected.get("refused"):
            with pytest.raises(InputError, match="not an acceleration"):
                read_components(folder / name, units="g")
            continue
        words = [word.removeprefix("--") for word in expected["options"]]
        records = read_components(folder / name, **dict(zip(words[::2], words[1::2], strict=True)))
        assert [each.pga for each in records] == pytest.approx(expected["pga"], rel=2e-3), name
        if "vertical" in expected:
            assert [each.direction == "vertical" for each in records] == expected["vertical"], name
        if "dt" in expected:
            assert [(each.dt, each.samples) for each in records] == [
                (expected["dt"], count) for count in expected["samples"]
            ], name


def test_the_real_suite_is_whole_and_the_real_verticals_are_left_out(shared):
    suite = read_records(shared / "records/suite", units="g")
    assert (len(suite), {each.warnings for each in suite}) == (20, {()})
    assert len(read_records(shared / "records/components/*.AT2")) == 4
