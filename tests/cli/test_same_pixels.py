"""With the same properties, the command gives the very pixels that the elements give."""

import os
import subprocess

import numpy as np
import pytest

from command import ENVIRONMENT, ROOT, succeed
from pictures import noise, pixels, saved
from scenes import HEIGHT, WIDTH, clip, decoded, scene

PLUGINS = os.environ.get("XBINOMIAL_PLUGINS", str(ROOT / "build/gst_plugin"))
pytestmark = pytest.mark.skipif(not PLUGINS, reason="needs the elements, which this build lacks")


def through_element(folder, element, properties, raw, video_format):
    raw.tofile(folder / "in.raw")
    subprocess.run(
        ["gst-launch-1.0", "-q", "filesrc", "location=in.raw", "!", "rawvideoparse",
         f"width={WIDTH}", f"height={HEIGHT}", f"format={video_format}", "framerate=10/1", "!",
         element, *properties, "!", "filesink", "location=out.raw"],
        cwd=folder, check=True, timeout=300,
        env={**ENVIRONMENT, "GST_PLUGIN_PATH": PLUGINS, "GST_REGISTRY": f"{PLUGINS}/registry"})
    return np.fromfile(folder / "out.raw", np.uint8)


def as_options(properties):
    return ["--" + assignment for assignment in properties]


@pytest.mark.parametrize("job, properties", [
    ("blur", ""),
    ("blur", "sigma=6 sigma-y=1 angle=30 border=reflect"),
    ("blur", "sigma=9 method=binomial degree=2 edge-mask=protect gain=2 alpha-mode=keep"),
    ("blur", "regions=10,10,50%,40;polygon(90,0,150,20,100,90)"),
    ("blur", "regions=40,20,50,40 region-shape=ellipse region-margin=0.2 region-feather=5 "
             "region-sigma=0.1"),
    ("blur", "regions=40,20,50,40 region-invert=true mode=pixelate"),
    ("blur", "regions=40,20,50,40 mode=fill fill-color=0xff3080c0"),
    ("sharpen", "sigma=1.5 amount=2 threshold=3 denoise=0.2 overshoot=4"),
    ("edges", "gain=3 edge-source=luma"),
])
def test_the_filters(tmp_path, job, properties):
    properties = properties.split()
    of_element = [f"mode={job.rstrip('s')}", *properties]
    # Only the command clears the colours under an alpha of 0, so the picture has no such alpha.
    picture = noise(HEIGHT, WIDTH, 4) | np.uint8([0, 0, 0, 192])
    succeed(job, saved(picture, tmp_path / "in.png"), *as_options(properties))
    assert np.array_equal(pixels(tmp_path / f"in-{job}.png").ravel(),
                          through_element(tmp_path, "xbinomial", of_element, picture, "rgba"))

    source = clip(tmp_path / "in.mkv", [picture[..., :3]] * 2)
    succeed(job, source, *as_options(properties))
    raw = decoded(source, "yuv420p")
    expected = through_element(tmp_path, "xbinomial", of_element, raw, "i420")
    assert np.array_equal(decoded(tmp_path / f"in-{job}.mkv", "yuv420p"), expected)


@pytest.mark.parametrize("job, properties", [
    ("faces", ""),
    ("faces", "mode=pixelate regions=0,70,40,20 keep-regions=polygon(80,0,200,0,200,150)"),
    ("faces", "mode=fill region-shape=rectangle region-feather=3 region-margin=0.4 "
              "region-hold-time=0.1 region-lead-time=0.4 on-no-detection=filter"),
    ("background", ""),
    ("background", "sigma=3 mask-black=0.1 mask-white=0.9 mask-smoothing=1"),
    ("background", "mode=fill fill-color=0xff3080c0"),
])
def test_the_networks_in_a_video(tmp_path, models, job, properties):
    named = models[job]
    properties = [*properties.split(),
                  *(f"{name[2:]}={path}" for name, path in zip(named[::2], named[1::2]))]
    source = clip(tmp_path / "in.mkv", [scene()] * 6 + [
        scene((8 + 3 * step, 32), (112, 16)) for step in range(8)] + [scene()] * 6)
    succeed(job, source, *as_options(properties))
    raw = decoded(source, "yuv420p")
    expected = through_element(tmp_path, "xbinomial" + job, properties, raw, "i420")
    assert not np.array_equal(expected, raw)
    assert np.array_equal(decoded(tmp_path / f"in-{job}.mkv", "yuv420p"), expected)


@pytest.mark.parametrize("job", ["faces", "background"])
def test_the_networks_in_a_photograph(tmp_path, models, job):
    named, picture = models[job], scene((16, 32), (112, 16))
    properties = [f"{name[2:]}={path}" for name, path in zip(named[::2], named[1::2])]
    succeed(job, saved(picture, tmp_path / "in.png"), *named)
    expected = through_element(tmp_path, "xbinomial" + job, properties, picture, "rgb")
    assert not np.array_equal(expected, picture.ravel())
    assert np.array_equal(pixels(tmp_path / f"in-{job}.png").ravel(), expected)
