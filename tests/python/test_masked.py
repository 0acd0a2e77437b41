"""The hidden values of a numpy.ma array are left out, and stay hidden."""

import numpy as np
import pytest

import xbinomial
from reference import RNG, exact, noise

FILTERS = {
    "blur": lambda src, **more: xbinomial.blur(src, 2, **more),
    "masked blur": lambda src, **more: xbinomial.blur(src, 2, mask=np.tri(20, 31) / 2, **more),
    "GaussianBlur": lambda src, **more: xbinomial.GaussianBlur(src, (5, 5), 0, **more),
    "variable": lambda src, **more: xbinomial.variable_blur(src, np.tri(20, 31), scale=3, **more),
    "sharpen": lambda src, **more: xbinomial.sharpen(src, 2, overshoot=1, **more),
    "edges": lambda src, **more: xbinomial.edges(src, 2, mode="channels", **more),
    "gradient": lambda src, **more: xbinomial.gradient(src, 2, **more)[1],
}
HIDDEN = {
    "grey": RNG.random((20, 31)) < 0.2,
    "whole pixels": (RNG.random((20, 31, 1)) < 0.2).repeat(3, axis=2),
    "single samples": RNG.random((20, 31, 3)) < 0.2,
}


def hiding(data, hidden, value=-9999):
    return np.ma.array(np.where(hidden, data.dtype.type(value), data), mask=hidden.copy())


def exact_without(src, border="reflect101"):
    return exact(src.filled(0), 2, 2, border) / (1 - exact(src.mask, 2, 2, border))


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("kind", HIDDEN)
@pytest.mark.parametrize("dtype, other", [(np.float32, np.nan), (np.int16, 9999)])
def test_hidden_values_count_for_nothing_and_stay_hidden(name, kind, dtype, other):
    hidden = HIDDEN[kind]
    data = noise(*hidden.shape, dtype=dtype)
    result = FILTERS[name](hiding(data, hidden))
    assert np.array_equal(result.mask, hidden)
    again = FILTERS[name](hiding(data, hidden, other))
    assert np.array_equal(result.compressed(), again.compressed())
    flat = FILTERS[name](hiding(np.full_like(data, 100), hidden))
    assert np.allclose(flat.compressed(), 0 if name in ("edges", "gradient") else 100, atol=1e-3)


@pytest.mark.parametrize("kind", HIDDEN)
@pytest.mark.parametrize("border, number", [("reflect101", 4), ("constant", 0)])
def test_blurs_are_means_of_the_visible_values(kind, border, number):
    src = hiding(noise(*HIDDEN[kind].shape, dtype=float), HIDDEN[kind])
    for result in (xbinomial.blur(src, 2, border=border),
                   xbinomial.variable_blur(src, np.full((20, 31), 2), border=border),
                   xbinomial.GaussianBlur(src, (0, 0), 2, borderType=number)):
        assert np.abs(result - exact_without(src, border)).max() <= 0.1


def test_gradients_and_edges_are_those_of_that_mean():
    src = hiding(noise(20, 31, 3, dtype=float), HIDDEN["whole pixels"])
    dy, dx = (part[1:-1, 1:-1] for part in np.gradient(exact_without(src), axis=(0, 1)))
    for result, expected in zip(xbinomial.gradient(src, 2), (dx, dy)):
        assert np.abs(result[1:-1, 1:-1] - expected).max() <= 0.1
    scale = 2 * 2 * np.sqrt(2 * np.pi) / (1 + np.exp(-1 / 8))
    luma = [0.114, 0.587, 0.299]
    for mode, expected in (("luma", np.hypot(dx @ luma, dy @ luma)),
                           ("color", np.sqrt((dx**2 + dy**2).mean(axis=2)))):
        result = xbinomial.edges(src, 2, mode=mode)
        assert np.array_equal(result.mask, src.mask[..., 0])
        assert np.abs(result[1:-1, 1:-1] - scale * expected).max() <= 0.5


def test_an_unblurred_difference_across_a_hidden_value_is_hidden():
    dx, dy = xbinomial.gradient(np.ma.masked_equal([[0., 1, 2, -9999, 4, 5, 6]], -9999), 0)
    assert dx.tolist() == [[0, 1, None, None, None, 1, 0]]
    assert dy.tolist() == [[0, 0, 0, None, 0, 0, 0]]


def test_a_hidden_neighbour_allows_no_overshoot():
    src = hiding(np.tri(20, 31) * 80 + 20, HIDDEN["grey"])
    result = xbinomial.sharpen(src, 2, overshoot=1)
    assert (result.min(), result.max()) == (19, 101)


@pytest.mark.parametrize("name", [name for name in FILTERS if name != "gradient"])
def test_a_destination_must_be_able_to_hide(name):
    src = hiding(noise(20, 31, dtype=np.float32), HIDDEN["grey"])
    expected = FILTERS[name](src)
    with pytest.raises(TypeError, match="dst must be one too"):
        FILTERS[name](src, dst=np.empty_like(src.data))
    for dst in (np.ma.zeros(src.shape, src.dtype), src):
        assert FILTERS[name](src, dst=dst) is dst
        assert dst.tolist() == expected.tolist()


@pytest.mark.parametrize("name", FILTERS)
def test_with_nothing_hidden_the_result_is_the_plain_one(name):
    data = noise(20, 31)
    result = FILTERS[name](np.ma.array(data))
    assert not result.mask.any() and np.array_equal(result.data, FILTERS[name](data))


def test_batches_and_channels_first():
    src = hiding(noise(2, 3, 20, 31, dtype=float), RNG.random((2, 3, 20, 31)) < 0.2)
    assert xbinomial.blur(src, 2, channel_axis=1)[1, 2].tolist() == xbinomial.blur(
        src[1, 2], 2).tolist()


@pytest.mark.parametrize("dtype, full", [(bool, 1), (np.uint8, 1), (np.uint8, 255), (int, 1)])
def test_what_a_mask_hides_of_itself_is_selected(dtype, full):
    image, flags, unknown = noise(20, 31), np.tri(20, 31, dtype=bool), HIDDEN["grey"]
    mask = np.ma.array((flags * full).astype(dtype), mask=unknown)
    assert np.array_equal(xbinomial.blur(image, 2, mask=mask),
                          xbinomial.blur(image, 2, mask=flags | unknown))


@pytest.mark.parametrize("call, cause", [
    (lambda src: xbinomial.blur(src, 2, straight_alpha=True), "all or none"),
    (lambda src: xbinomial.edges(src, 2, border="constant"), "cannot be left out"),
    (lambda src: xbinomial.variable_blur(src.data, src[..., 0]), "sigmas is a masked array"),
])
def test_what_cannot_be_done_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(hiding(noise(20, 31, 3), HIDDEN["single samples"], 0))
