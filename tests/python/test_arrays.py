"""Tests arrays as people have them: batches, any channel axis or real type, other libraries'."""

import tracemalloc

import numpy as np
import pytest

import xbinomial
from reference import exact, noise

pytestmark = pytest.mark.filterwarnings("error")

FILTERS = {
    "blur": lambda src, **more: xbinomial.blur(src, (3, 1.5), **more),
    "alpha": lambda src, **more: xbinomial.blur(src, 2, straight_alpha=True, **more),
    "sharpen": lambda src, **more: xbinomial.sharpen(src, 2, overshoot=3, **more),
    "edges": lambda src, **more: xbinomial.edges(src, 2, mode="channels", **more),
    "gradient": lambda src, **more: xbinomial.gradient(src, 2, **more)[1],
    "variable": lambda src, **more: xbinomial.variable_blur(src, np.tri(20, 31), scale=3, **more),
}


def each(function, batch, *others):
    """Returns the function's results for the images along the first axis."""
    return np.stack([function(*images) for images in zip(batch, *others)])


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("axis", [0, 1, 2, 3, 4, -3])
def test_channels_on_any_axis_of_a_batch(name, axis):
    batch = noise(2, 5, 20, 31, 3)
    expected = each(lambda images: each(FILTERS[name], images), batch)
    result = FILTERS[name](np.moveaxis(batch, -1, axis).copy(), channel_axis=axis)
    assert result.flags.c_contiguous
    assert np.array_equal(np.moveaxis(result, axis, -1), expected)


@pytest.mark.parametrize("name", FILTERS)
def test_a_batch_by_default_and_a_stack_of_grey_images(name):
    batch, stack = noise(4, 20, 31, 3), noise(3, 20, 31)
    assert np.array_equal(FILTERS[name](batch), each(FILTERS[name], batch))
    assert np.array_equal(FILTERS[name](stack, channel_axis=None), each(FILTERS[name], stack))


@pytest.mark.parametrize("mode", ["color", "luma"])
def test_mixed_edges_lose_the_axis_of_channels(mode):
    batch = noise(4, 20, 31, 3)
    expected = each(lambda image: xbinomial.edges(image, 2, mode=mode), batch)
    assert np.array_equal(xbinomial.edges(batch, 2, mode=mode), expected)
    assert np.array_equal(
        xbinomial.edges(batch.transpose(0, 3, 1, 2), 2, mode=mode, channel_axis=1), expected)


@pytest.mark.parametrize("shape", [(3, 720, 1280), (8, 3, 64, 64), (10, 48, 64), (256, 28, 28)])
def test_planes_are_not_taken_for_channels(shape):
    with pytest.raises(ValueError, match="channel_axis"):
        xbinomial.blur(np.zeros(shape, np.uint8), 1)


def test_gaussian_blur_refuses_planes_where_cv2_does():
    with pytest.raises(ValueError, match="channel_axis"):
        xbinomial.GaussianBlur(np.zeros((3, 720, 1280), np.uint8), (0, 0), 1)


@pytest.mark.parametrize("shape, more", [((3, 40, 3), {}), ((64, 64, 31), {}), ((40, 40, 200), {}),
                                         ((3, 40, 50), {"channel_axis": -1})])
def test_many_channels_are_still_channels(shape, more):
    image = noise(*shape)
    assert np.abs(xbinomial.blur(image, 1, **more)[..., 1] - exact(image[..., 1], 1, 1)).max() <= 1


def test_planes_are_not_copied():
    batch, out = noise(2, 3, 300, 400), noise(2, 3, 300, 400)
    tracemalloc.start()
    xbinomial.blur(batch, 3, channel_axis=1, dst=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < batch.nbytes / 10


@pytest.mark.parametrize("shape", [(300, 20, 20, 3), (3, 300, 300, 3), (2, 900, 700, 3)])
@pytest.mark.parametrize("threads", [2, 5])
def test_a_batch_is_the_same_on_any_threads(shape, threads):
    batch = noise(*shape)
    expected = each(lambda image: xbinomial.blur(image, 2, threads=1), batch)
    assert np.array_equal(xbinomial.blur(batch, 2, threads=threads), expected)


@pytest.mark.parametrize("view", [lambda a: a[1:], lambda a: a[:-1], lambda a: a[:0:-1]])
def test_a_batch_may_overlap_its_destination(view):
    batch = noise(6, 20, 31, 3)
    expected = xbinomial.blur(batch[1:], 2)
    assert np.array_equal(xbinomial.blur(batch[1:], 2, dst=view(batch)), expected)


@pytest.mark.parametrize("axis", [1, 3])
@pytest.mark.parametrize("function", [
    lambda src, mask, **more: xbinomial.blur(src, 2, mask=mask, **more),
    lambda src, mask, **more: xbinomial.variable_blur(src, mask, scale=0.02, **more)])
def test_one_map_for_a_batch_or_one_for_each_image(function, axis):
    batch, masks = noise(3, 20, 31, 3), noise(3, 20, 31)
    src = np.moveaxis(batch, 3, axis)
    for given, own in ((masks, masks), (np.expand_dims(masks, axis), masks),
                       (masks[0], [masks[0]] * 3), (masks[:1], [masks[0]] * 3),
                       (masks[0, ..., None], [masks[0]] * 3)):
        result = function(src, given, channel_axis=axis)
        assert np.array_equal(np.moveaxis(result, axis, 3), each(function, batch, own))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_bad_value_in_the_last_map_leaves_all_of_dst_alone(threads):
    batch, sigmas = noise(40, 120, 120, 3), np.ones((40, 120, 120))
    sigmas[-1, 5, 7] = -1
    before = batch.copy()
    with pytest.raises(ValueError, match="is -1 at x = 7, y = 5"):
        xbinomial.variable_blur(batch, sigmas, dst=batch, threads=threads)
    assert np.array_equal(batch, before)


@pytest.mark.parametrize("dtype", ["int8", "int32", "uint32", "int64", "uint64", "longlong", ">i4"])
def test_other_integers_over_their_whole_range(dtype):
    limits = np.iinfo(dtype)
    ends = np.array([limits.min, limits.max], dtype)
    image = ends[noise(20, 31) % 2]
    for result, expected in (
            (xbinomial.blur(image, 1.5), exact(image, 1.5, 1.5)),
            (xbinomial.sharpen(image, 1.5), image)):  # Each sample saturates where it was.
        assert result.dtype.char == image.dtype.char
        assert np.abs(result - expected.astype(float)).max() <= 0.5 + 2e-4 * np.ptp(1.0 * ends)
    expected = xbinomial.blur(image, 1)
    assert xbinomial.blur(image, 1, dst=image) is image
    assert np.array_equal(image, expected)


@pytest.mark.parametrize("dtype", ["uint8", "int8", "int32", "uint64"])
def test_integers_stay_within_an_overshoot_that_is_no_whole_number(dtype):
    step = (np.tri(20, 31) * 80 + 20).astype(dtype)
    assert xbinomial.sharpen(step, 2, overshoot=1.6).max() == 101


def test_a_gradient_needs_two_destinations():
    one = np.zeros((20, 31), np.float32, order="F")
    with pytest.raises(ValueError, match="the same image"):
        xbinomial.gradient(noise(20, 31), 2, dst=(one, one))


@pytest.mark.parametrize("dtype, base", [("int32", -2**31), ("uint32", 2**31), ("int64", 2**45)])
def test_wide_integers_keep_their_low_digits(dtype, base):
    detail = noise(20, 31)
    result = xbinomial.blur(detail.astype(dtype) + np.array(base, dtype), 2)
    assert np.abs(result.astype(np.int64) - base - exact(detail, 2, 2)).max() <= 0.6


def test_an_untouched_integer_keeps_even_what_a_double_cannot():
    image = noise(20, 31).astype(np.int64) + 2**62
    assert np.array_equal(xbinomial.blur(image, 0), image)
    mask = np.tri(20, 31, dtype=bool)
    expected = image[~mask]
    assert np.array_equal(xbinomial.blur(image, 2, mask=mask, dst=image)[~mask], expected)


def test_bool_and_float16():
    image = noise(20, 31)
    flags = xbinomial.blur(image > 99, 2)
    assert flags.dtype == np.float32 and np.abs(flags - exact(image > 99, 2, 2)).max() <= 2e-4
    halves = xbinomial.blur(image.astype(np.float16), 2)
    assert halves.dtype == np.float16
    assert np.abs(halves - exact(image, 2, 2)).max() <= 0.051 + 1 / 16


@pytest.mark.parametrize("dtype, full", [("int64", 1), ("int64", 255), ("uint16", 1), ("int8", 1),
                                         ("float16", 1), ("uint8", 1)])
def test_other_masks(dtype, full):
    image, flags = noise(20, 31), np.tri(20, 31, dtype=bool)
    result = xbinomial.blur(image, 2, mask=flags.astype(dtype) * np.array(full, dtype))
    assert np.abs(result.astype(int) - xbinomial.blur(image, 2, mask=flags)).max() <= 1


@pytest.mark.parametrize("dtype", ["uint8", "int32"])
@pytest.mark.parametrize("function", [xbinomial.blur, xbinomial.sharpen])
def test_each_mask_of_a_batch_is_read_by_itself(function, dtype):
    batch, flags, ramp = noise(3, 20, 31, 3), np.tri(20, 31, dtype=bool), noise(20, 31)
    result = function(batch, 2, mask=np.stack([flags, flags * 255, ramp]).astype(dtype))
    for image, mask, own in zip(batch, (flags, flags, ramp), result):
        assert np.array_equal(own, function(image, 2, mask=mask))


@pytest.mark.parametrize("largest", [2, 19, 80])
def test_labels_are_refused_as_a_mask(largest):
    with pytest.raises(ValueError, match="labels.*mask > 0"):
        xbinomial.blur(noise(4, 5), 1, mask=np.tri(4, 5, dtype=int) * largest)


class WithArray:
    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


class WithDlpack:
    def __init__(self, array, device=1):
        self.array, self.device = array, device

    def __dlpack__(self, **options):
        return self.array.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.device, 0


@pytest.mark.parametrize("wrap", [WithArray, WithDlpack])
def test_arrays_of_other_libraries(wrap):
    image, mask = noise(20, 31, 3), noise(20, 31)
    result = xbinomial.blur(wrap(image), 2, mask=wrap(mask))
    assert type(result) is np.ndarray
    assert np.array_equal(result, xbinomial.blur(image, 2, mask=mask))


@pytest.mark.parametrize("arguments, error, message", [
    ({"src": WithDlpack(noise(4, 5), device=2)}, TypeError, "must be on the CPU"),
    ({"channel_axis": 4}, ValueError, "channel_axis is 4, .* -4 to 3"),
    ({"channel_axis": 1.0}, TypeError, "channel_axis is 1.0"),
    ({"src": noise(4, 5), "channel_axis": 0}, ValueError, "must be None"),
    ({"mask": noise(3, 4, 5)}, ValueError, r"must have \(4, 5\) or \(2, 4, 5\)"),
    ({"mask": noise(2, 4, 5, 3)}, ValueError, "mask has 3 channels"),
    ({"mask": np.full((4, 5), 256)}, ValueError, "must be 0 to 255"),
    ({"sigma": -1}, ValueError, "is -1"),
])
def test_errors_name_the_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        xbinomial.blur(**{"src": noise(2, 4, 5, 3), "sigma": 1, **arguments})
