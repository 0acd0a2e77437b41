"""cover() hides boxes in any array that blur() takes."""

import numpy as np
import pytest

import xbinomial
from reference import RNG, exact, noise

MODES = ["blur", "fill", "pixelate"]
BOX, INSIDE = (20, 10, 50, 30), np.s_[10:40, 20:70]


def by_definition(part, mode):
    """Covers a box of 50x30, whose sigma is 10, as the mode is defined."""
    if mode == "pixelate":
        return part.reshape(3, 10, 5, 10, -1).mean(axis=(1, 3)).repeat(10, 0).repeat(10, 1)
    return exact(part, 10, 10, "normalize") if mode == "blur" else np.zeros(part.shape)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dtype", ["uint8", "uint16", "int16", "int64", "float16", "float64"])
@pytest.mark.parametrize("channels", [1, 3, 7])
def test_a_box_is_hidden_and_the_rest_stays(mode, dtype, channels):
    image = noise(60, 90, channels, dtype=dtype)
    result = xbinomial.cover(image, [BOX], mode)
    assert result.dtype == image.dtype
    assert np.abs(result[INSIDE] - by_definition(image[INSIDE].astype(float), mode)).max() <= 1
    result[INSIDE] = image[INSIDE]
    assert np.array_equal(result, image)


def test_a_tiny_box_gets_a_sigma_of_four():
    image = noise(30, 30)
    result = xbinomial.cover(image, [(5, 5, 10, 10)])[5:15, 5:15]
    assert np.abs(result - exact(image[5:15, 5:15], 4, 4, "normalize")).max() <= 1


@pytest.mark.parametrize("mode", MODES)
def test_batches_views_and_channels_first(mode):
    batch = noise(2, 60, 90, 4)
    expected = np.stack([xbinomial.cover(image, [BOX], mode) for image in batch])
    assert np.array_equal(xbinomial.cover(batch, [BOX], mode), expected)
    first = xbinomial.cover(batch.transpose(0, 3, 1, 2), [BOX], mode, channel_axis=1)
    assert np.array_equal(first.transpose(0, 2, 3, 1), expected)
    view = batch[0, ::-1].copy()[::-1]
    assert xbinomial.cover(view, [BOX], mode, dst=view) is view
    assert np.array_equal(view, expected[0])


@pytest.mark.parametrize("boxes", [np.array([BOX]), iter([BOX]), [(20.5, 10.5, 49.5, 29.5)],
                                   [xbinomial.Face(1, *BOX, 0.9)],
                                   [BOX, (3, 3, 0, 9), (-1e9, 0, 50, 1e9)]])
def test_ways_to_give_a_box(boxes):
    image = noise(60, 90)
    assert np.array_equal(xbinomial.cover(image, boxes, "fill"),
                          xbinomial.cover(image, [BOX], "fill"))


@pytest.mark.parametrize("mode", MODES)
def test_no_box_and_a_vast_one(mode):
    image = noise(60, 90)
    assert np.array_equal(xbinomial.cover(image, (), mode), image)
    assert np.ptp(xbinomial.cover(image, [(-5e8, -5e8, 1e9, 1e9)], mode)) <= 1


@pytest.mark.parametrize("mode", MODES)
def test_a_masked_array_keeps_its_hidden_values_out(mode):
    hidden = RNG.random((60, 90, 3)) < 0.2
    image = np.ma.array(np.where(hidden, -9999, 100).astype(np.int16), mask=hidden)
    result = xbinomial.cover(image, [BOX], mode)
    assert np.array_equal(result.mask, hidden)
    assert (result[INSIDE].compressed() == (0 if mode == "fill" else 100)).all()


@pytest.mark.parametrize("mode, black", [("RGBA", (0, 0, 0, 255)), ("LA", (0, 255)),
                                         ("RGBa", (0, 0, 0, 255)), ("CMYK", (0, 0, 0, 255))])
def test_a_pillow_image_is_filled_with_its_own_black(mode, black):
    pil = pytest.importorskip("PIL.Image")
    result = xbinomial.cover(pil.new(mode, (90, 60), (9,) * len(black)), [BOX], "fill")
    assert (result[INSIDE] == black).all()


@pytest.mark.parametrize("boxes, error, cause", [
    ([BOX, (5, 5, -1, 9)], ValueError, r"box 1 is \(5, 5, -1, 9\).*negative"),
    ([(5, np.nan, 9, 9)], ValueError, "nan"),
    ([(5, 5, np.inf, 9)], ValueError, "inf"),
    ([(0.2, 0.3, 0.1, 0.2)], ValueError, "fractions"),
    ([(5, 5, 9)], ValueError, r"must be \(x, y, width, height\)"),
    (BOX, ValueError, "box 0 is 20"),
    ([(5, 5, "9", 9)], TypeError, "must be a number"),
    (None, TypeError, "boxes is None"),
])
def test_bad_boxes_are_refused_and_nothing_is_written(boxes, error, cause):
    image = noise(60, 90)
    before = image.copy()
    with pytest.raises(error, match=cause):
        xbinomial.cover(image, boxes, dst=image)
    assert np.array_equal(image, before)
