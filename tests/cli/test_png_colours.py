"""The colours that a PNG's gAMA, cHRM and cICP chunks state are kept, or count as a loss."""

import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageCms

from command import refuse, succeed
from pictures import filtered, png_chunk, saved, vips


def gamma(value):
    return png_chunk(b"gAMA", struct.pack(">I", round(1e5 / value)))


def primaries(*xy):
    return png_chunk(b"cHRM", struct.pack(">8I", 31270, 32900, *xy))


def code_points(gamut, transfer, full_range=1):
    return png_chunk(b"cICP", bytes([gamut, transfer, 0, full_range]))


SRGB = primaries(64000, 33000, 30000, 60000, 15000, 6000)
P3 = primaries(68000, 32000, 26500, 69000, 15000, 6000)


def png_with(folder, chunks, colour=(201, 70, 50), animated=False):
    first, second = (Image.new("L" if isinstance(colour, int) else "RGB", (16, 16), each)
                     for each in (colour, "white"))
    path = saved(first, folder / "in.png", save_all=animated, append_images=[second], duration=100)
    data = path.read_bytes()
    path.write_bytes(data[:33] + chunks + data[33:])
    return path


def shown(path):
    """Returns a pixel in sRGB, as it is shown by a viewer that knows only profiles."""
    image = Image.open(path)
    if profile := image.info.get("icc_profile"):
        image = ImageCms.profileToProfile(image, io.BytesIO(profile),
                                          ImageCms.createProfile("sRGB"), outputMode="RGB")
    return np.array(image.convert("RGB").getpixel((12, 12)))


@pytest.mark.parametrize("chunks, stored, expected, ending", [
    (gamma(1), (128, 55, 13), (188, 128, 64), "png"),
    (gamma(1), (128, 55, 13), (188, 128, 64), "jp2"),
    (gamma(1), 55, 128, "png"),
    (gamma(1), 55, 128, "jpg"),
    (gamma(1), 55, 128, "webp"),
    (gamma(1), 55, 128, "avif"),
    (gamma(1), 55, 128, "jxl"),
    (gamma(2.2) + P3, (201, 70, 50), (218, 56, 37), "tif"),
    (code_points(12, 13) + gamma(1) + SRGB, (201, 70, 50), (218, 56, 37), "png"),
    (code_points(1, 1), (64, 64, 64), 79, "png"),
], ids=range(10))
def test_a_profile_says_what_the_chunks_did(tmp_path, chunks, stored, expected, ending):
    output = filtered(png_with(tmp_path, chunks, stored), ending, "--sigma", 0)
    if ending in ("jp2", "avif", "jxl"):
        vips("copy", output, output := tmp_path / "readable.png")
    assert np.abs(shown(output) - expected).max() <= 2


def test_an_animation_gets_that_profile_too(tmp_path):
    output = filtered(png_with(tmp_path, gamma(1.8), (128, 128, 128), animated=True), "png")
    assert Image.open(output).n_frames == 2
    assert np.abs(shown(output) - 146).max() <= 2


@pytest.mark.parametrize("chunks", [
    gamma(2.2) + SRGB, gamma(1 / 0.45), code_points(1, 13), png_chunk(b"sRGB", b"\0") + gamma(2.2),
    png_chunk(b"gAMA", bytes(4))], ids=range(5))
def test_srgb_needs_no_profile(tmp_path, chunks):
    assert "Left out" not in succeed("blur", png_with(tmp_path, chunks)).stdout
    output = Image.open(tmp_path / "in-blur.png")
    assert "icc_profile" not in output.info and output.getpixel((8, 8)) == (201, 70, 50)


@pytest.mark.parametrize("chunks", [code_points(9, 16), code_points(9, 18), code_points(1, 1, 0)],
                         ids=["PQ", "HLG", "narrow range"])
def test_colours_that_no_profile_holds_are_a_loss(tmp_path, chunks):
    source = png_with(tmp_path, chunks)
    assert "HDR" in refuse(tmp_path, "blur", source)
    assert "Left out its HDR" in succeed("blur", source, "--allow-loss").stdout
