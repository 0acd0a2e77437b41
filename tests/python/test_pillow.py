"""A Pillow image is read as its mode says, or refused with the cause."""

import numpy as np
import pytest

import xbinomial
from reference import exact, noise

pil = pytest.importorskip("PIL.Image")

FILTERS = {
    "blur": lambda src, **more: xbinomial.blur(src, 2, **more),
    "sharpen": lambda src, **more: xbinomial.sharpen(src, 2, **more),
    "edges": lambda src, **more: xbinomial.edges(src, 2, **more),
    "gradient": lambda src, **more: xbinomial.gradient(src, 2, **more)[0],
    "variable": lambda src, **more: xbinomial.variable_blur(src, np.ones((20, 31)), **more),
}


def step(mode, left, right):
    picture = pil.new(mode, (40, 20), left)
    picture.paste(pil.new(mode, (20, 20), right), (20, 0))
    return picture


@pytest.mark.parametrize("mode", ["RGB", "L", "I", "F", "1", "CMYK", "YCbCr", "RGBX"])
def test_modes_without_alpha_are_blurred_channel_by_channel(mode):
    picture = pil.fromarray(noise(20, 31, 3)).convert(mode)
    expected = exact(np.asarray(picture.convert("L")) / 255 if mode == "1" else np.asarray(picture),
                     2, 2)
    assert np.abs(xbinomial.blur(picture, 2) - expected).max() <= (2e-4 if mode == "1" else 1)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "RGBa", "RGBX", "CMYK", "YCbCr", "L", "LA", "La"])
@pytest.mark.parametrize("color, luma", [("red", 76), ("blue", 29)])
def test_luma_edges_know_the_order_of_the_channels(mode, color, luma):
    picture = step("RGB", "black", color)
    picture = picture.convert(mode.upper()).convert(mode) if "a" in mode else picture.convert(mode)
    assert abs(int(xbinomial.edges(picture, 2, mode="luma").max()) - luma) <= 1


def test_black_ink_has_edges():
    assert xbinomial.edges(step("CMYK", (0, 0, 0, 0), (0, 0, 0, 255)), 2).max() >= 254


@pytest.mark.parametrize("mode, color", [("RGBA", (200, 100, 50)), ("LA", (200,))])
def test_a_cut_out_gets_no_rim(mode, color):
    picture = step(mode, (0,) * len(mode), (*color, 255))
    for result in (xbinomial.sharpen(picture, 2), xbinomial.blur(picture, 2)):
        assert (result[result[..., -1] > 0][:, :-1] == color).all()


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("mode, straight", [("RGBA", True), ("RGBa", False)])
def test_the_mode_tells_the_kind_of_alpha_unless_the_user_does(name, mode, straight):
    pixels = noise(20, 31, 4)
    picture, call = pil.frombytes(mode, (31, 20), pixels.tobytes()), FILTERS[name]
    assert np.array_equal(call(picture), call(pixels, straight_alpha=straight))
    other = call(picture, straight_alpha=not straight)
    assert np.array_equal(other, call(pixels, straight_alpha=not straight))
    assert not np.array_equal(other, call(picture))


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("mode, cause", [("P", "palette"), ("PA", "palette"), ("HSV", "HSV"),
                                         ("LAB", "LAB")])
def test_modes_that_cannot_be_averaged_are_refused(name, mode, cause):
    with pytest.raises(TypeError, match=cause):
        FILTERS[name](pil.new(mode, (31, 20)))


def test_a_transparent_colour_is_refused():
    picture = pil.new("RGB", (31, 20))
    picture.info["transparency"] = (0, 0, 0)
    with pytest.raises(ValueError, match="transparent colour"):
        xbinomial.blur(picture, 2)
    assert not xbinomial.blur(picture, 2, straight_alpha=False).any()


@pytest.mark.parametrize("mode, value", [("1", 1), ("1", 255), ("L", 1), ("L", 255), ("I", 1),
                                         ("F", 1)])
def test_grey_masks_select_in_full(mode, value):
    image, flags = noise(20, 40), np.indices((20, 40))[1] >= 20
    result = xbinomial.blur(image, 2, mask=step(mode, 0, value))
    assert np.abs(result.astype(int) - xbinomial.blur(image, 2, mask=flags)).max() <= 1


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA", "LA"])
def test_painted_masks_are_refused(mode):
    with pytest.raises(ValueError, match=f"mode {mode} with colours"):
        xbinomial.blur(noise(20, 40, 3), 2, mask=step("RGB", "black", "red").convert(mode))
