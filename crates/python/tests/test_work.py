"""Stored images and parts."""

import contextlib
import io
import pickle
import warnings

import pytest

import diagwalk

DENSE = "1/(1+9y-5y^2-9y^3+4x+8xy+xy^2-6xy^3+5x^2+9x^2y+9x^2y^2-2x^2y^3-2x^3-8x^3y-7x^3y^3)"
QUARTIC = "y^4 + 123456789*x*y + 10^20*x - 7"
LARGE = "7*y^10 + 10^30*y^9 + 5*y^2 - 10^9"
LIMITS = {"max_memory": "400K", "threads": 2}


def images(work, kind="composed"):
    """Each file with its inode, which changes if it is written again."""
    return {path: path.stat().st_ino for path in work.glob(f"{kind}-*/*.image")}


def test_a_second_call_reads_what_the_first_has_stored(tmp_path):
    plain = diagwalk.diagonal(DENSE).equation()
    assert diagwalk.diagonal(DENSE).equation(work=tmp_path) == plain
    stored = images(tmp_path)
    assert stored
    assert diagwalk.diagonal(DENSE, work=str(tmp_path)).equation() == plain
    assert images(tmp_path) == stored


def test_the_command_goes_on_from_the_images_of_python(tmp_path, command):
    text = diagwalk.composed_sum(QUARTIC, 2, work=tmp_path).format()
    stored = images(tmp_path)
    assert command("composed-sum", QUARTIC, "--count=2", "--work", tmp_path).stdout == text
    assert stored and images(tmp_path) == stored


def test_parts_change_no_answer(tmp_path):
    for part in [(3, 3), "1/3", [1, 3]]:
        with contextlib.suppress(diagwalk.PartDone):
            diagwalk.diagonal(DENSE).equation(work=tmp_path, part=part)
    shares = images(tmp_path)
    found = diagwalk.diagonal(DENSE).equation(work=tmp_path)
    assert found == diagwalk.diagonal(DENSE).equation()
    assert shares and shares.items() < images(tmp_path).items()


def test_a_part_of_a_large_lift_ends_with_an_exception(tmp_path):
    with pytest.raises(diagwalk.PartDone, match="has stored its share"):
        diagwalk.composed_sum(LARGE, 5, work=tmp_path, part=(2, 3), **LIMITS)
    assert images(tmp_path)


def test_a_polynomial_over_the_limit_can_only_be_written(tmp_path, monkeypatch):
    plain = diagwalk.composed_sum(LARGE, 5)
    with pytest.raises(diagwalk.LimitError, match="work="):
        diagwalk.composed_sum(LARGE, 5, **LIMITS)
    monkeypatch.chdir(tmp_path)
    stored = diagwalk.composed_sum(LARGE, 5, work="images", **LIMITS)
    monkeypatch.chdir("images")
    assert (stored.bidegree, stored.proof) == (plain.bidegree, plain.proof)
    assert "on the disk" in repr(stored) and stored._repr_latex_() is None
    for format in ["text", "json", "sage"]:
        file = io.StringIO()
        stored.write(file, format)
        assert file.getvalue() == plain.format(format)
    for whole in [str, pickle.dumps, lambda own: own.coefficients]:
        with pytest.raises(diagwalk.LimitError, match="write"):
            whole(stored)
    min(images(tmp_path / "images")).unlink()
    with pytest.raises(diagwalk.StorageError, match="rerun"):
        stored.write(io.StringIO())


def test_a_damaged_file_gives_a_warning_at_the_line_of_the_call(tmp_path):
    plain = diagwalk.composed_sum(QUARTIC, 2, work=tmp_path)
    damaged = min(images(tmp_path))
    damaged.write_bytes(damaged.read_bytes()[:-1])
    with pytest.warns(diagwalk.StorageWarning, match=damaged.name) as caught:
        assert diagwalk.composed_sum(QUARTIC, 2, work=tmp_path) == plain
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert diagwalk.composed_sum(QUARTIC, 2, work=tmp_path) == plain


def test_a_directory_that_cannot_be_made(tmp_path):
    (tmp_path / "--file").write_text("")
    with pytest.raises(diagwalk.StorageError, match="cannot keep images in .*--file") as raised:
        diagwalk.composed_sum(QUARTIC, 2, work=tmp_path / "--file")
    assert isinstance(raised.value, OSError)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"part": (1, 2)}, "work="),
        ({"work": 3}, "a string or a path"),
        ({"work": ""}, "work="),
        ({"work": "unused", "part": (0, 2)}, "from 1 to N"),
        ({"work": "unused", "part": 1}, "must be a pair"),
        ({"work": "unused", "part": (1.0, 2)}, "must be an integer"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(diagwalk.InputError, match=cause):
        diagwalk.composed_sum(QUARTIC, 2, **options)
