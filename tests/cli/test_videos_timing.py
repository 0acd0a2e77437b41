"""A video keeps its length and its timing, and its sound stays in step."""

import numpy as np
import pytest

from clips import FLASH, TONE, frame_times, pictures, rewritten, sound_lag, sound_seconds, trim_end
from media_files import duration, ffmpeg, generate, streams, video

# This clip has 30 frames a second for 1.5 s, and 10 for the rest.
UNEVEN = FLASH.format(3) + r",select='lt(t\,1.5)+not(mod(n+1\,3))'"
IN_STEP = pytest.approx(0, abs=0.015)


def since_first(times):
    return times - times[0]


@pytest.mark.parametrize("name, codecs, ending", [
    ("in.mp4", "-c:v libx264 -c:a aac", "mp4"),
    ("in.mp4", "-c:v libx264 -c:a aac", "mkv"),
    ("in.mp4", "-c:v libx264 -c:a aac", "webm"),
    ("in.mp4", "-c:v libx264 -c:a aac", "avi"),
    ("in.webm", "-c:v libvpx -c:a libopus", "mp4"),
    ("in.webm", "-c:v libvpx -c:a libopus", "mov"),
    ("in.ts", "-c:v libx264 -c:a mp2", "mp4"),
    ("in.flv", "-c:v libx264 -c:a aac", "mkv"),
])
def test_uneven_timing_stays_with_the_sound_in_step(tmp_path, name, codecs, ending):
    source = generate(tmp_path / name, UNEVEN, TONE.format(3), options=f"-vsync vfr {codecs}")
    output = rewritten(source, ending)
    assert since_first(frame_times(output)) == pytest.approx(since_first(frame_times(source)),
                                                             abs=0.002)
    assert duration(output) == pytest.approx(3, abs=0.1)
    assert sound_lag(output) == pytest.approx(sound_lag(source), abs=0.015)


@pytest.mark.parametrize("name, ending", [("in.mp4", "mp4"), ("in.mkv", "avi"), ("in.avi", "mov"),
                                          ("in.h264", "mp4")])
def test_an_even_rate_stays_exact(tmp_path, name, ending):
    source = generate(tmp_path / name, "testsrc2=s=64x48:r=30000/1001:d=1")
    output = rewritten(source, ending)
    assert video(output)["avg_frame_rate"] == "30000/1001"
    assert frame_times(output) == pytest.approx(np.arange(30) * 1001 / 30000, abs=0.0001)


@pytest.mark.parametrize("name, ending", [("in.gif", "mp4"), ("in.mp4", "mp4"), ("in.mp4", "mkv")])
def test_a_long_last_frame_stays_long(tmp_path, name, ending):
    gif = generate(tmp_path / "in.gif", "testsrc2=s=64x48:r=10:d=0.5", options="-final_delay 200")
    source = gif if name == "in.gif" else rewritten(gif, "mp4")
    assert duration(rewritten(source, ending)) == pytest.approx(2.4, abs=0.002)


def test_frames_with_repeated_times_all_stay(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(2), options=(
        r"-c:v ffv1 -bsf:v setts=ts=if(eq(mod(N\,3)\,2)\,PREV_OUTPTS\,PTS)"))
    assert len(set(frame_times(source))) == 40
    assert frame_times(rewritten(source, "mp4")) == pytest.approx(np.arange(60) / 30, abs=0.002)


@pytest.mark.parametrize("ending", ["mp4", "mkv", "avi"])
def test_sound_that_starts_late_and_ends_early(tmp_path, ending):
    source = generate(tmp_path / "in.mkv", FLASH.format(5), TONE.format(2) + ",atrim=start=0.5",
                      options="-copyts -c:v libx264 -c:a pcm_s16le")
    output = rewritten(source, ending)
    assert duration(output) == pytest.approx(5, abs=0.05)
    assert sound_lag(output) == IN_STEP


@pytest.mark.parametrize("ending", ["mp4", "webm", "avi"])
def test_a_picture_that_starts_late(tmp_path, ending):
    source = generate(tmp_path / "in.mp4", FLASH.format(2) + ",trim=start=0.5", TONE.format(2),
                      options="-copyts -vsync passthrough")
    output = rewritten(source, ending)
    # An AVI shows its first frame from the start.
    first = 1 if ending == "avi" else 0
    assert frame_times(output)[first:] == pytest.approx(frame_times(source)[first:], abs=0.01)
    assert sound_lag(output) == IN_STEP


def test_a_gap_in_sound_that_is_encoded(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(2),
                      TONE.format(2) + ",aselect='not(between(t,0.3,0.7))'",
                      options="-c:a pcm_s16le")
    assert sound_lag(rewritten(source, "avi")) == IN_STEP


@pytest.mark.parametrize("picture, sound", [(1, 6), (6, 1)])
def test_tracks_of_unlike_lengths(tmp_path, picture, sound):
    source = generate(tmp_path / "in.mp4", FLASH.format(picture), TONE.format(sound))
    assert [float(stream["duration"]) for stream in streams(rewritten(source))] == pytest.approx(
        [picture, sound], abs=0.025)


@pytest.mark.parametrize("ending", ["mp4", "mkv", "webm", "avi"])
@pytest.mark.parametrize("start, length", [(1, 3), (2.5, 1.2)])
def test_an_mp4_trimmed_without_encoding_gives_just_what_was_kept(tmp_path, start, length, ending):
    # What is trimmed away is red. The flash and the tone begin at 3 s.
    picture = FLASH.format(4).replace("t,1", "t,3") + (
        f",drawbox=c=red:t=fill:enable='not(between(t,{start - 0.01},{start + length - 0.01}))'")
    whole = generate(tmp_path / "whole.mp4", picture, TONE.format(4).replace("t,1", "t,3"),
                     options="-g 100 -sc_threshold 0")
    ffmpeg("-ss", start, "-i", whole, "-c", "copy", tmp_path / "in.mp4")
    output = rewritten(trim_end(tmp_path / "in.mp4", length), ending)
    frames = pictures(output)
    assert len(frames) == round(30 * length) and np.ptp(frames, axis=3).max() < 20
    assert sound_seconds(output) == pytest.approx(length, abs=0.06)
    assert sound_lag(output) == IN_STEP
    if ending == "mp4":
        # These counts include the frames that an edit list hides.
        stored_frames, stored_sound = (int(stream["nb_frames"]) for stream in streams(output))
        assert stored_frames == len(frames) and stored_sound * 1024 / 48000 < length + 0.11


def test_recordings_that_were_joined_follow_each_other(tmp_path):
    parts = [generate(tmp_path / "part.ts", FLASH.format(2), TONE.format(2),
                      options=f"-c:v libx264 -c:a mp2 -output_ts_offset {clock}").read_bytes()
             for clock in (100, 50, 900)]
    source = tmp_path / "in.ts"
    source.write_bytes(b"".join(parts))
    output = rewritten(source, "mp4")
    assert len(frame_times(output)) == 180
    # At each joint, the sound waits for the few frames by which the picture is reordered.
    assert all(6 <= float(stream["duration"]) < 6.2 for stream in streams(output))
