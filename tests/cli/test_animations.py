"""An animated AVIF or JPEG XL keeps all its frames, or is refused."""

import subprocess

import numpy as np
import pytest
from PIL import Image

from clips import frame_times, pictures
from command import refuse, succeed
from pictures import field, filtered, saved

COLOURS = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]


def animated_avif(folder, *options, right=(255, 255, 255, 255)):
    frames = np.full((3, 48, 64, 4), right, np.uint8)
    frames[:, :, :32] = [[[(*colour, 255)]] for colour in COLOURS]
    files = [saved(frame, folder / f"{index}.png") for index, frame in enumerate(frames)]
    subprocess.run(["avifenc", "--fps", "5", "--speed", "10", "--min", "0", "--max", "0",
                    "--minalpha", "0", "--maxalpha", "0", *options, *files, folder / "in.avif"],
                   check=True, capture_output=True)
    return folder / "in.avif"


def test_an_animated_avif_becomes_a_video(tmp_path):
    succeed("blur", animated_avif(tmp_path), "--sigma", 0)
    assert frame_times(tmp_path / "in-blur.mp4") == pytest.approx([0, 0.2, 0.4])
    assert np.abs(pictures(tmp_path / "in-blur.mp4")[:, 24, 8] - COLOURS).max() <= 4


@pytest.mark.parametrize("options", [(), ("--depth", "10", "--yuv", "420")])
def test_an_animated_avif_keeps_its_alpha_without_the_colours_under_it(tmp_path, options):
    source = animated_avif(tmp_path, *options, right=(255, 255, 255, 0))
    assert "transparency" in refuse(tmp_path, "blur", source, "-o", "out.mp4")
    succeed("blur", source, "--sigma", 0)
    frames = pictures(tmp_path / "in-blur.mkv", alpha=True)
    assert np.abs(frames[:, 24, 8] - [(*colour, 255) for colour in COLOURS]).max() <= 4
    assert frames[:, :, 40:].max() <= 1


def test_an_animation_that_calls_itself_a_still_is_refused(tmp_path):
    source = animated_avif(tmp_path)
    source.write_bytes(source.read_bytes().replace(b"ftypavis", b"ftypavif"))
    assert "all but one of its frames" in refuse(tmp_path, "blur", source)


def test_an_animated_jpeg_xl(tmp_path):
    first, *rest = [Image.new("RGB", (16, 16), colour) for colour in COLOURS]
    saved(first, tmp_path / "in.png", save_all=True, append_images=rest, duration=[100, 300, 200])
    source = tmp_path / "in.jxl"
    subprocess.run(["cjxl", "-d", "0", tmp_path / "in.png", source], check=True,
                   capture_output=True)
    if field(source, "n-pages") == "3":
        assert field(filtered(source, "jxl"), "delay") == "100 300 200"
    else:
        assert "all but one of its frames" in refuse(tmp_path, "blur", source)
        assert "frames" in succeed("blur", source, "--allow-loss").stdout
