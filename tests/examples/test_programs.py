"""How the demo and the other programs take their arguments, fail, and are stopped."""

import os
import shutil

import numpy as np
import pytest

from media_files import (FLASH, TONE, chart, duration, first_frame, generate, probe, sound_lag,
                         streams, tag_exif, tag_place_and_thumbnail, tag_rotation, video)
from programs import (BUILD, DEMO, FILTER_FILE, ROOT, filtered, interrupt, needs_models, run,
                      succeed)

# The demo may have to build first.
BUILDING = 900


@pytest.fixture(scope="module")
def made_clip(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("clip") / "in.mp4", FLASH.format(1.5), TONE.format(1.5))


@pytest.fixture
def clip(made_clip, tmp_path):
    shutil.copy(made_clip, tmp_path)
    return tmp_path / made_clip.name


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_demo_takes_properties_and_odd_names_and_shows_progress(tmp_path):
    chart(tmp_path / "in.mp4").rename(tmp_path / 'a=b "c" !.mp4')
    result = succeed(DEMO, 'a=b "c" !.mp4', "mode=edge", "regions=0, 0, 50%, 100%", "sigma=1",
                     "--output", "d e.mp4", folder=tmp_path, seconds=BUILDING)
    assert "100 %" in result.stdout and "Wrote d e.mp4" in result.stdout
    picture = first_frame(tmp_path / "d e.mp4")
    assert picture[48, 16].max() < 20, "the flat green has no edges"
    assert picture[16, 80, 0] > 240, "the red lies outside the region"


@pytest.mark.parametrize("arguments, reason", [
    ("missing.mp4", "Cannot read"),
    (".", "Cannot read"),
    ("in.mp4 out.mp4", "--output"),
    ("in.mp4 --output", "needs a file"),
    ("in.mp4 --output ./in.mp4", "overwrite"),
    ("in.mp4 --output missing/out.mp4", "Cannot write"),
    ("in.mp4 --face", "no option"),
    ("in.mp4 --faces --background", "one of"),
    ("--faces", "needs a video"),
])
def test_the_demo_refuses_before_it_builds(clip, arguments, reason):
    result = run(DEMO, *arguments.split(), folder=clip.parent)
    assert result.returncode == 2 and reason in result.stderr.splitlines()[0]
    assert result.stdout == ""


@pytest.mark.parametrize("arguments, reason", [
    ("--output in.mp4", "overwrite"),
    ("--output out.webm", ".mp4 or .avi"),
    ("--output out.png", ".mp4 or .avi"),
    ("sigma=-1", "cannot take sigma=-1, only a number from 0 to 10000"),
    ("mode=smudge", "cannot take mode=smudge, only blur, sharpen, edge or fill"),
    ("fill-color=#ff0000", "0xAARRGGBB"),
    ("sigmas=1", "no property sigmas"),
    ("regions=1,2,3", "regions"),
    ("--input empty", "no data"),
    ("--input text", "text"),
    ("--input headless.mp4", "no playable streams: it is cut short"),
    ("--input sound.wav", "no video or image"),
])
def test_a_failure_says_why_and_changes_no_file(clip, arguments, reason):
    folder = clip.parent
    (folder / "out.mp4").write_text("An earlier result")
    (folder / "empty").touch()
    (folder / "text").write_text("This is no video.\n" * 10)
    (folder / "headless.mp4").write_bytes(clip.read_bytes()[:3000])
    if "sound.wav" in arguments:
        generate(folder / "sound.wav", TONE.format(1))
    before = contents(folder)
    result = run(FILTER_FILE, "--input", "in.mp4", "--output", "out.mp4", *arguments.split(),
                 folder=folder)
    assert result.returncode == 1 and reason in result.stderr
    assert contents(folder) == before


def test_an_earlier_result_as_the_input_is_kept(clip):
    earlier = clip.rename(clip.with_name("demo.mp4"))
    before = earlier.read_bytes()
    succeed(FILTER_FILE, "--input", earlier, "--folder", clip.parent)
    assert earlier.read_bytes() == before
    assert video(clip.with_name("demo-again.mp4"))["nb_frames"] == "45"


def test_the_filter_s_warnings_are_printed(clip):
    result = succeed(FILTER_FILE, "--input", clip, "--folder", clip.parent, "roi-types=face")
    assert result.stderr.startswith("Warning: ") and "box" in result.stderr


def test_a_photograph_is_blurred_into_a_png(tmp_path):
    source = chart(tmp_path / "in.png", frames=1)
    assert np.array_equal(first_frame(filtered(source, suffix=".png")), first_frame(source))
    succeed(FILTER_FILE, "--input", source, "--folder", tmp_path)
    assert 100 < first_frame(tmp_path / "demo.png")[0, 32, 0] < 155


def test_ctrl_c_finishes_a_recording(tmp_path):
    assert interrupt(FILTER_FILE, "--input", "test", "--folder", tmp_path).returncode == 0
    assert os.listdir(tmp_path) == ["demo.mp4"]
    assert first_frame(tmp_path / "demo.mp4").shape == (720, 1280, 3)


def test_ctrl_c_leaves_no_half_of_a_file(tmp_path):
    result = interrupt(FILTER_FILE, "--folder", tmp_path, "method=direct", "sigma=100")
    assert result.returncode == 1 and os.listdir(tmp_path) == []


@pytest.mark.parametrize("suffix, codec", [(".mp4", "h264"), (".avi", "mjpeg")])
@pytest.mark.parametrize("command", ["hide_motion {} {}", "live_camera --input {} --output {}"])
def test_the_other_programs_write_whole_files(tmp_path, command, suffix, codec):
    source = generate(tmp_path / "in.mp4", FLASH.format(1.2), TONE.format(1.2),
                      options="-map 1 -map 0")
    program, *arguments = command.format(tag_rotation(source, 90).name, "out" + suffix).split()
    succeed(BUILD / "examples" / program, *arguments, folder=tmp_path)
    output = tmp_path / ("out" + suffix)
    assert [video(output)[key] for key in ("codec_name", "width", "nb_frames")] == [codec, 48, "36"]
    assert sound_lag(output) == pytest.approx(0, abs=0.015)


def test_live_camera_records_for_as_long_as_it_is_told(tmp_path):
    succeed(BUILD / "examples/live_camera", "--input", "test", "--seconds", "1", folder=tmp_path)
    assert 0.1 < duration(tmp_path / "live_camera.mp4") < 2


def detail(picture):
    return np.abs(np.diff(picture, axis=1)).mean()


@needs_models
@pytest.mark.parametrize("flag, suffix", [("--faces", ".png"), ("--faces", ".mp4"),
                                          ("--background", ".mp4")])
def test_the_networks_on_a_sideways_portrait(tmp_path, flag, suffix):
    portrait = f"movie={ROOT}/docs/images/faces.jpg,crop=iw/2:ih:0:0,scale=384:384,transpose=cclock"
    if suffix == ".png":
        source = generate(tmp_path / "in.jpg", portrait, options="-q:v 2")
        original = np.rot90(first_frame(source), -1)
        tag_exif(source, 6, more=b"Secret")
    else:
        source = generate(tmp_path / "in.mp4", TONE.format(0.4), portrait + ",loop=9:1", options=(
            "-map 0 -map 1 -pix_fmt yuv420p -metadata location=+48.8+002.2/ "
            "-metadata title=Secret"))
        original = first_frame(tag_rotation(source, 90))
    output = tmp_path / ("out" + suffix)
    succeed(DEMO, flag, source, "--output", output, "n-threads=1", seconds=BUILDING)

    face, shuttle = np.s_[110:190, 155:230], np.s_[110:270, 358:384]
    hidden, kept = (face, shuttle) if flag == "--faces" else (shuttle, face)
    picture = first_frame(output)
    assert detail(picture[hidden]) < 0.5 * detail(original[hidden])
    assert detail(picture[kept]) > 0.7 * detail(original[kept])
    assert b"Secret" not in output.read_bytes() and b"loci" not in output.read_bytes()
    assert len(streams(output)) == len(streams(source))


@needs_models
@pytest.mark.parametrize("black, covered", [(0, 5), (1, 0)])
def test_the_frames_with_a_face_are_counted(tmp_path, black, covered):
    source = generate(tmp_path / "in.mp4", f"movie={ROOT}/docs/images/faces.jpg,crop=iw/2:ih:0:0,"
                      f"scale=384:384,loop=4:1,drawbox=t=fill:enable={black}")
    result = succeed(DEMO, "--faces", source, "--output", tmp_path / "out.mp4", seconds=BUILDING)
    assert result.stdout.endswith(f"Faces were covered in {covered} of 5 frames\n")
    assert ("Warning: No face was found" in result.stderr) == bool(black)


each_filter = pytest.mark.parametrize("choice", [
    "sigma=8", pytest.param("--faces", marks=needs_models),
    pytest.param("--background", marks=needs_models)])


# GStreamer reads the place from a 3GP, and its muxer would write it again as XMP.
@each_filter
@pytest.mark.parametrize("name, atom", [("in.mp4", b"loci"), ("in.mov", b"\xa9xyz"),
                                        ("in.3gp", b"loci")])
def test_a_video_loses_its_location(tmp_path, choice, name, atom):
    source = generate(tmp_path / name, FLASH.format(0.3), TONE.format(0.3),
                      options="-c:v libx264 -c:a aac -metadata location=+48.8577+002.2950/")
    assert atom in source.read_bytes()
    output = tmp_path / "out.mp4"
    succeed(DEMO, source, choice, "--output", output, seconds=BUILDING)
    for trace in (b"loci", b"\xa9xyz", b"GPSLatitude", b"48.8577"):
        assert trace not in output.read_bytes()


@each_filter
@pytest.mark.parametrize("suffix", [".jpg", ".png"])
def test_a_photograph_loses_its_location_and_thumbnail(tmp_path, choice, suffix):
    thumbnail = chart(tmp_path / "small.jpg", size=(24, 16), frames=1).read_bytes()
    source = tag_place_and_thumbnail(chart(tmp_path / "in.jpg", frames=1), thumbnail)
    assert "GPSLatitude" in probe(source, "-show_frames")["frames"][0]["tags"]
    output = tmp_path / ("out" + suffix)
    succeed(DEMO, source, choice, "--output", output, seconds=BUILDING)
    assert first_frame(output).shape == (64, 96, 3)
    for trace in (b"Exif", b"eXIf", b"GPSLatitude", b"adobe.com", thumbnail):
        assert trace not in output.read_bytes()
    assert b"\xff\xd8\xff" not in output.read_bytes()[1:], "no second JPEG lies within"
