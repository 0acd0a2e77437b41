"""Whatever cv2.GaussianBlur accepts, xbinomial.GaussianBlur accepts, with the same meaning."""

import inspect
import os
import random
import subprocess
import sys
import types

import numpy as np
import pytest

import xbinomial

cv2 = pytest.importorskip("cv2")

TRIALS = 3000 * int(os.environ.get("XBINOMIAL_TRIALS", 1))
OPENCV_4 = cv2.__version__.startswith("4.")


def allowed_error(dtype, fixed_kernel, ksize):
    """Returns how far a result may be from cv2's: its own for a fixed kernel, else in float64."""
    if dtype.kind == "f":
        sized = ksize is not None and all(0 < (side or 0) <= 31 for side in ksize)
        return (1e-5 if sized else 2e-4) * range_of(dtype)
    if dtype.kind == "u" and fixed_kernel:
        return 0
    return 1 if dtype == np.uint8 else (1 if fixed_kernel else 0.5) + 2e-4 * range_of(dtype)


def range_of(dtype):
    return {"B": 255, "H": 65535, "h": 32767}.get(np.dtype(dtype).char, 100)


def noise(shape, dtype=np.uint8, seed=1):
    return np.array(np.random.default_rng(seed).random(shape) * range_of(dtype), dtype)


def array_of(matrix):
    return matrix.get() if isinstance(matrix, cv2.UMat) else matrix


def draw_arguments(seed):
    """The same seed gives equal arguments in memory of their own."""
    rng = random.Random(seed)

    def pick(usual, odd):
        return rng.choice(odd if rng.random() < 0.2 else usual)

    rows, columns = (pick([5, 16, 37, 70], [1, 1, 2, 3]) for _ in range(2))
    shape = pick([(rows, columns), (rows, columns, 3), (rows, columns, 1)],
                 [(rows, columns, 2), (rows, columns, 7), (0, columns), (rows,), (rows,), ()])
    dtype = pick(["u1", "u1", "u2", "i2", "f4", "f8"], ["u1", "i1", "i4", "i8", "f2", "?", "c8"])
    array = noise(shape, dtype, seed)
    if array.ndim > 0:
        array = pick([array], [array[::-1], array[::2], array[..., ::-1], np.asfortranarray(array)])

    def umat(array):
        return cv2.UMat(array) if array.ndim > 1 and array.dtype.char in "BHhfd" else array

    src = pick([array], [umat(array)] * 4 + [7, 2.5, (1, 2.5, 30), [1, 2], None])
    ksize = [pick([0, 1, 3, 3, 5, 5, 7, 9, 11, 21, 31], [-1, -4, 2, 4, 99, None, np.int16(5), 3.0])
             for _ in range(2)]
    ksize = pick([tuple(ksize), (ksize[0],) * 2],
                 [ksize, np.array(ksize), None, (1, 1), range(3, 7, 2), b"\3\5", 3, (3, 3, 3)])
    # Beyond a sigma of 10000, an uncut Gaussian is refused by design.
    cut = isinstance(ksize, tuple) and all(side and side > 0 for side in ksize)
    odd_sigmas = [None, -1, 0.01, np.float32(1.5), np.uint8(2), "1"] + [2e4, 1e300, np.inf] * cut
    # An unknown border is refused too, though cv2 overlooks it if no tap happens to fall on it.
    unknown_borders = [5, -1] * (cut and ksize == (1, 1))
    optional = {
        "dst": pick([None, np.zeros(array.shape, dtype), src],
                    [np.zeros(array.shape[:2], dtype), np.zeros((*array.shape[:2], 1), dtype),
                     np.zeros(array.shape[:1], dtype), np.zeros(array.shape), 0, cv2.UMat(),
                     umat(np.zeros(array.shape, dtype))]),
        "sigmaY": pick([0, 0, 0.8, 2], odd_sigmas),
        "borderType": pick([0, 1, 2, 4], [None, 3, 16, 18, 19, 20, np.int64(1)] + unknown_borders),
    }
    if hasattr(cv2, "ALGO_HINT_ACCURATE"):
        optional["hint"] = pick([cv2.ALGO_HINT_ACCURATE], [None])
    return {"src": src, "ksize": ksize, "sigmaX": pick([0, 0, 0.5, 1, 1.7, 4], odd_sigmas),
            **{name: value for name, value in optional.items() if rng.random() < 0.5}}


def in_doubles(src, ksize, sigmaX, sigmaY=0, borderType=None, **_):
    """cv2 is exact in float64. It wraps only integers, so a wrapped border is added first."""
    src = np.asarray(array_of(src), float)
    if borderType not in (3, 19):
        return cv2.GaussianBlur(src, ksize, sigmaX, None, sigmaY, borderType)
    src = np.atleast_3d(src.reshape((-1, 1) if OPENCV_4 else (1, -1)) if src.ndim < 2 else src)
    rows, columns = src.shape[:2]
    top, left = (0 if side == 1 else 50 for side in (rows, columns))
    padded = np.pad(src, ((top, top), (left, left), (0, 0)), "wrap")
    return cv2.GaussianBlur(padded, ksize, sigmaX, None, sigmaY)[top:, left:][:rows, :columns]


def has_fixed_kernel(ksize, sigmaX, sigmaY=0, **_):
    return (ksize is not None and all((side or 0) <= 9 for side in ksize)
            and (sigmaX or 0) <= 0 and (sigmaY or 0) <= 0)


def check_like_cv2(seed):
    """Returns whether cv2 accepts the seed's arguments."""
    theirs, ours, fresh = (draw_arguments(seed) for _ in range(3))
    try:
        expected = cv2.GaussianBlur(**theirs)
    except (cv2.error, TypeError):
        return False
    result = xbinomial.GaussianBlur(**ours)
    assert type(result) is type(expected)
    result, expected = array_of(result), array_of(expected)

    # cv2 drops the axis of a single channel, and OpenCV 4 narrows the int64 that it copies.
    src = array_of(ours["src"])
    kept = isinstance(src, np.ndarray) and src.ndim > 1 and not any(
        isinstance(ours.get(name), cv2.UMat) for name in ("src", "dst"))
    assert result.shape == (src.shape if kept else expected.shape)
    assert result.dtype == expected.dtype or src.dtype == np.int64

    dst = array_of(theirs.get("dst"))
    if isinstance(dst, np.ndarray) and dst.size == expected.size and np.array_equal(
            dst.ravel(), expected.ravel()) and dst.dtype == result.dtype and dst.any():
        assert np.array_equal(array_of(ours["dst"]).ravel(), result.ravel()), "dst is not written"

    fixed_kernel = has_fixed_kernel(**fresh)
    if not fixed_kernel and isinstance(src, np.ndarray) and src.dtype.char in "BHhf":
        expected = in_doubles(**fresh)
    error = np.abs(result.astype(float).ravel() - expected.ravel()).max()
    assert error <= allowed_error(result.dtype, fixed_kernel, fresh["ksize"])
    return True


def test_random_arguments_mean_what_they_mean_to_cv2():
    accepted = 0
    for seed in range(TRIALS):
        try:
            accepted += check_like_cv2(seed)
        except Exception as error:
            with np.printoptions(threshold=1, edgeitems=1):
                raise AssertionError(f"seed {seed}: {draw_arguments(seed)}") from error
    assert TRIALS / 3 < accepted < TRIALS


def test_the_signature_is_cv2s_and_threads():
    assert list(inspect.signature(xbinomial.GaussianBlur).parameters) == [
        "src", "ksize", "sigmaX", "dst", "sigmaY", "borderType", "hint", "threads"]
    image = noise((9, 9))
    for hint in (0, 1, 2, None):
        assert np.array_equal(xbinomial.GaussianBlur(image, (5, 5), 0, None, 0, 4, hint),
                              xbinomial.GaussianBlur(image, (5, 5), 0))


@pytest.mark.parametrize("src_shape, dst_shape", [((6, 7, 1), (6, 7)), ((6, 7), (6, 7, 1))])
@pytest.mark.parametrize("order", "CF")
def test_one_channel_is_written_with_or_without_its_axis(src_shape, dst_shape, order):
    src, dst = noise(src_shape), np.zeros(dst_shape, np.uint8, order)
    result = xbinomial.GaussianBlur(src, (3, 3), 0, dst)
    assert result.shape == src_shape and np.shares_memory(result, dst)
    assert np.array_equal(dst.reshape(src_shape), xbinomial.GaussianBlur(src, (3, 3), 0))


@pytest.mark.parametrize("version, shape", [("4.6.0", (9, 1)), ("5.0.0", (1, 9))])
def test_a_line_lies_as_in_the_imported_opencv(monkeypatch, version, shape):
    monkeypatch.setitem(sys.modules, "cv2", types.SimpleNamespace(__version__=version))
    line = noise(9)
    expected = xbinomial.GaussianBlur(line.reshape(shape), (3, 7), 0)
    assert np.array_equal(xbinomial.GaussianBlur(line, (3, 7), 0), expected)
    assert xbinomial.GaussianBlur(line, (3, 7), 0, line) is line
    assert np.array_equal(line, expected.ravel())


def test_a_umat_is_written_where_it_lies():
    src, whole = noise((4, 5)), cv2.UMat(np.zeros((8, 9), np.uint8))
    xbinomial.GaussianBlur(cv2.UMat(src), (3, 3), 0, cv2.UMat(whole, (2, 6), (2, 7)))
    assert np.array_equal(whole.get(), np.pad(xbinomial.GaussianBlur(src, (3, 3), 0), 2))


@pytest.mark.parametrize("dtype", ["?", "i1", "i4", "u4", "i8", "f2"])
def test_a_kernel_of_one_pixel_copies_any_numbers(dtype):
    src = noise((2, 3, 4, 5), dtype)
    result = xbinomial.GaussianBlur(src, (1, 1), 3)
    assert result.dtype == dtype and np.array_equal(result, src)
    assert not np.shares_memory(result, src)


@pytest.mark.parametrize("view", [
    lambda a: a.astype(">f4"), lambda a: a.astype(a.dtype.newbyteorder("<")), np.asfortranarray,
    lambda a: np.frombuffer(b"x" + a.tobytes(), a.dtype, offset=1).reshape(a.shape),
    lambda a: np.dstack([a, a])[..., :3], lambda a: a[::-1].copy()[::-1],
    lambda a: a[..., ::-1].copy()[..., ::-1], lambda a: a.view(np.recarray)])
def test_every_layout_gives_the_bytes_of_the_plain_one(view):
    image = noise((20, 30, 3), np.float32)
    expected = xbinomial.GaussianBlur(image, (5, 3), 1.5, None, 0.7, 2)
    assert np.array_equal(xbinomial.GaussianBlur(view(image), (5, 3), 1.5, None, 0.7, 2), expected)
    dst = view(np.zeros_like(image))
    if dst.flags.writeable:
        assert xbinomial.GaussianBlur(image, (5, 3), 1.5, dst, 0.7, 2) is dst
        assert np.array_equal(dst, expected)


@pytest.mark.parametrize("arguments", [((5, 5), 0), ([3, np.int64(7)], np.float32(2), None, 1, 0)])
def test_a_usual_call_runs_no_other_python_and_keeps_no_reference(arguments):
    image, called = noise((32, 32, 3)), []
    references = sys.getrefcount(image)
    sys.setprofile(lambda frame, event, _: event == "call" and called.append(frame.f_code.co_name))
    try:
        result = xbinomial.GaussianBlur(image, *arguments)
    finally:
        sys.setprofile(None)
    assert called == ["GaussianBlur"]
    assert sys.getrefcount(image) == references and sys.getrefcount(result) <= 2


@pytest.mark.parametrize("arguments, error, message", [
    ({"src": None}, TypeError, "src is NoneType"),
    ({"src": np.zeros((0, 5), np.uint8)}, ValueError, r"\.empty\(\)"),
    ({"src": cv2.UMat()}, ValueError, r"\.empty\(\)"),
    ({"src": np.zeros((4, 5), np.int32)}, TypeError, "dtype int32"),
    ({"src": np.zeros((4, 5), "M8[s]")}, TypeError, "dtype datetime64"),
    ({"src": np.zeros((4, 5, 2, 2), np.uint8)}, ValueError, r"shape \(4, 5, 2, 2\)"),
    ({"ksize": (4, 3)}, ValueError, "ksize.width is 4"),
    ({"ksize": (3, 2**32 + 3)}, ValueError, "too large"),
    ({"ksize": (3.0, 3)}, TypeError, "ksize is 3.0"),
    ({"ksize": 3}, TypeError, "ksize is 3"),
    ({"ksize": (0, 0), "sigmaX": 2e4}, ValueError, "sigmaX is 20000"),
    ({"sigmaX": float("nan")}, ValueError, "sigmaX is nan"),
    ({"sigmaY": "1"}, TypeError, "sigmaY is '1'"),
    ({"borderType": 5}, ValueError, "borderType is 5"),
    ({"threads": -1}, ValueError, "threads is -1"),
    ({"threads": None}, TypeError, "threads is None"),
    ({"dst": np.frombuffer(bytes(20), np.uint8).reshape(4, 5)}, ValueError, "read-only"),
])
def test_errors_name_the_cause_and_leave_dst_alone(arguments, error, message):
    dst = np.full((4, 5), 7, np.uint8)
    with pytest.raises(error, match=message):
        xbinomial.GaussianBlur(
            **{"src": noise((4, 5)), "ksize": (3, 3), "sigmaX": 1, "dst": dst, **arguments})
    assert (dst == 7).all()


def test_cv2_is_never_imported():
    program = ("import sys, numpy, xbinomial\n"
               "for shape in (9, (400, 400)):\n"
               "    xbinomial.GaussianBlur(numpy.zeros(shape), (3, 3), None)\n"
               "print('cv2' in sys.modules)")
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
