"""Tests how the demo and the other programs take their arguments, fail, and are stopped."""

import os
import signal
import time

import numpy as np
import pytest

from media_files import chart, duration, first_frame, generate, video
from programs import BUILD, DEMO, ROOT, needs_models, run, start, succeed, wait_for

# The demo may have to build first.
BUILDING = 900


def test_the_demo_gives_properties_and_odd_names_to_the_command(tmp_path):
    chart(tmp_path / "in.mp4").rename(tmp_path / 'a=b "c" !.mp4')
    result = succeed(DEMO, 'a=b "c" !.mp4', "mode=edge", "regions=0, 0, 50%, 100%", "sigma=1",
                     "--output", "d e.mp4", folder=tmp_path, seconds=BUILDING)
    assert "Wrote d e.mp4" in result.stdout
    picture = first_frame(tmp_path / "d e.mp4")
    assert picture[48, 16].max() < 20, "the flat green has no edges"
    assert picture[16, 80, 0] > 240, "the red lies outside the region"


@pytest.mark.parametrize("arguments, reason", [
    ("missing.mp4", "Cannot read"),
    (".", "Cannot read"),
    ("in.mp4 out.mp4", "--output"),
    ("in.mp4 --output", "needs a file"),
    ("in.mp4 --output ./in.mp4", "overwrite the input"),
    ("--output in.mp4", "--overwrite"),
    ("--output out.webm", ".mp4 or .avi"),
    ("in.mp4 --output missing/out.mp4", "Cannot write"),
    ("in.mp4 --face", "no option"),
    ("in.mp4 --faces --background", "one of"),
    ("--faces", "needs a video"),
])
def test_the_demo_refuses_before_it_builds(tmp_path, arguments, reason):
    (tmp_path / "in.mp4").touch()
    result = run(DEMO, *arguments.split(), folder=tmp_path)
    assert result.returncode == 2 and reason in result.stderr.splitlines()[0]
    assert result.stdout == ""


def test_a_photograph_is_blurred_into_a_png_that_a_second_run_keeps(tmp_path):
    succeed(DEMO, chart(tmp_path / "in.jpg", frames=1), seconds=BUILDING)
    first = (BUILD / "demo.png").read_bytes()
    assert 100 < first_frame(BUILD / "demo.png")[0, 32, 1] < 155
    assert "demo-again.png" in succeed(DEMO, BUILD / "demo.png", seconds=BUILDING).stdout
    assert (BUILD / "demo.png").read_bytes() == first


@pytest.mark.parametrize("name, codec", [("a b.mp4", "h264"), ("out.avi", "mjpeg")])
def test_the_test_source_goes_through_the_element(tmp_path, name, codec):
    succeed(DEMO, "mode=fill", "regions=0, 0, 50%, 100%", "--output", name, folder=tmp_path,
            seconds=BUILDING)
    assert os.listdir(tmp_path) == [name]
    assert [video(tmp_path / name)[key] for key in ("codec_name", "nb_frames")] == [codec, "150"]
    picture = first_frame(tmp_path / name)
    assert picture[:, :620].max() < 20 and picture[:, 660:].max() > 200


@pytest.mark.parametrize("wrong", ["sigmas=1", "mode=smudge", "sigma=10001", "regions=1,2,3"])
def test_a_wrong_property_leaves_the_earlier_result(tmp_path, wrong):
    (tmp_path / "out.mp4").write_text("An earlier result")
    result = run(DEMO, wrong, "--output", "out.mp4", "--overwrite", folder=tmp_path,
                 seconds=BUILDING)
    assert result.returncode != 0 and wrong.split("=")[0] in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["An earlier result"]


@pytest.mark.parametrize("command", [
    [DEMO, "method=direct", "sigma=100", "--output"], [BUILD / "examples/hide_motion", "test"]])
def test_ctrl_c_finishes_a_recording(tmp_path, command):
    process = start(*command, "out.mp4", folder=tmp_path)
    while process.poll() is None and not any(path.stat().st_size for path in tmp_path.iterdir()):
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGINT)
    assert wait_for(process, 60).returncode == 0
    assert os.listdir(tmp_path) == ["out.mp4"] and duration(tmp_path / "out.mp4") > 0


def test_live_camera_records_for_as_long_as_it_is_told(tmp_path):
    succeed(BUILD / "examples/live_camera", "--input", "test", "--seconds", "1", folder=tmp_path)
    assert 0.1 < duration(tmp_path / "live_camera.mp4") < 2


def detail(picture):
    return np.abs(np.diff(picture, axis=1)).mean()


@needs_models
@pytest.mark.parametrize("flag", ["--faces", "--background"])
def test_the_networks_on_a_portrait(tmp_path, flag):
    source = generate(tmp_path / "in.mp4", f"movie={ROOT}/docs/images/faces.jpg,crop=iw/2:ih:0:0,"
                      "scale=384:384,loop=9:1", options="-pix_fmt yuv420p")
    succeed(DEMO, flag, source, "--output", tmp_path / "out.mp4", "n-threads=1", seconds=BUILDING)
    face, shuttle = np.s_[110:190, 155:230], np.s_[110:270, 358:384]
    hidden, kept = (face, shuttle) if flag == "--faces" else (shuttle, face)
    original, picture = first_frame(source), first_frame(tmp_path / "out.mp4")
    assert detail(picture[hidden]) < 0.5 * detail(original[hidden])
    assert detail(picture[kept]) > 0.7 * detail(original[kept])
