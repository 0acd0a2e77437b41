"""What comes out has the length, the sound, the colours and the way up of what went in."""

import numpy as np
import pytest
from PIL import Image

from media_files import (COLOURS, EXACT, FLASH, TONE, chart, duration, ffmpeg, first_frame,
                         frame_times, generate, patches, sound_lag, streams, tag_exif,
                         tag_rotation, trim_end, video)
from programs import FILTER_FILE, filtered, run, succeed

# 1.5 s at 30 frames a second, and the rest at 10.
UNEVEN = FLASH.format(3) + r",select='lt(t\,1.5)+not(mod(n+1\,3))'"
# With these, FFmpeg describes the colours in the container as well as in the stream.
ALL_TAGS = " -color_primaries bt709 -color_trc bt709"


def yuv(matrix, pixels="yuv420p", levels="tv"):
    return (f"-vf scale=out_color_matrix={matrix}:out_range={levels}:{EXACT} -pix_fmt {pixels} "
            f"-colorspace {matrix} -color_range {levels} -c:v libx264 -qp 1")


def colour_error(output, source):
    return np.abs(patches(first_frame(output)) - patches(first_frame(source))).max()


@pytest.mark.parametrize("name, options", [
    ("bt709.mp4", yuv("bt709")),
    ("bt601.mp4", yuv("smpte170m")),
    ("full709.mp4", yuv("bt709", levels="pc")),
    ("full709-in-container.mp4", yuv("bt709", levels="pc") + ALL_TAGS),
    ("full709-hevc.mp4", yuv("bt709", levels="pc") + ALL_TAGS + " -c:v libx265"),
    ("full-without-matrix.mkv", "-pix_fmt yuvj420p -c:v libx264 -qp 1"),
    ("deep.mkv", yuv("bt709", "yuv420p10le")),
    ("deep422.mov", yuv("bt709", "yuv422p10le")),
    ("jpeg.avi", "-c:v mjpeg -q:v 1 -pix_fmt yuvj422p"),
    ("rgb.mov", "-c:v png"),
    ("grey.mkv", "-c:v ffv1 -pix_fmt gray"),
    ("palette.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse"),
])
def test_any_format_becomes_plain_h264_in_its_colours(tmp_path, name, options):
    source = chart(tmp_path / name, options)
    output = filtered(source)
    stream = video(output)
    assert [stream[key] for key in ("codec_name", "pix_fmt", "color_range", "nb_frames")] == [
        "h264", "yuv420p", "tv", "3"]
    assert stream["color_space"] in ("bt709", "smpte170m", "bt470bg")
    assert colour_error(output, source) <= 3


def test_hdr_keeps_its_tags(tmp_path):
    source = chart(tmp_path / "in.mp4", "-pix_fmt yuv420p10le -vf setparams=colorspace=bt2020nc"
                   ":color_primaries=bt2020:color_trc=arib-std-b67")
    stream = video(filtered(source))
    assert [stream[key] for key in ("color_space", "color_primaries", "color_transfer")] == [
        "bt2020nc", "bt2020", "arib-std-b67"]


@pytest.mark.parametrize("clockwise", [90, 180, 270])
def test_turns_upright(tmp_path, clockwise):
    # With no colour tags, and so large that a guess from the height changes with the turn.
    source = tag_rotation(chart(tmp_path / "in.mp4", "-pix_fmt yuv420p", (600, 400)), clockwise)
    output = filtered(source)
    assert not any("rotation" in data for data in video(output).get("side_data_list", []))
    upright = np.rot90(np.reshape(COLOURS, (2, 3, 3)), -clockwise // 90)
    assert np.abs(patches(first_frame(output)) - upright).max() <= 3


@pytest.mark.parametrize("size, even", [((97, 65), (96, 64)), ((1, 1), (16, 16))])
def test_odd_sizes(tmp_path, size, even):
    stream = video(filtered(chart(tmp_path / "in.mkv", "-c:v ffv1 -pix_fmt yuv444p", size)))
    assert (stream["width"], stream["height"]) == even


def test_pixels_keep_their_shape(tmp_path):
    source = chart(tmp_path / "in.mp4", "-vf setsar=4/3 -pix_fmt yuv420p")
    assert video(filtered(source))["display_aspect_ratio"] == "2:1"
    assert video(filtered(tag_rotation(source, 90)))["display_aspect_ratio"] == "1:2"


@pytest.mark.parametrize("name, codecs", [
    ("in.mp4", "-c:v libx264 -c:a aac"),
    ("in.webm", "-c:v libvpx -c:a libopus"),
    ("in.ts", "-c:v libx264 -c:a mp2"),
])
def test_uneven_timing_stays_with_the_sound_in_step(tmp_path, name, codecs):
    source = generate(tmp_path / name, UNEVEN, TONE.format(3), options=f"-vsync vfr {codecs}")
    output = filtered(source)
    before, after = frame_times(source), frame_times(output)
    assert after - after[0] == pytest.approx(before - before[0], abs=0.002)
    assert duration(output) == pytest.approx(duration(source), abs=0.1)
    assert [stream["codec_name"] for stream in streams(output)] == ["h264", "aac"]
    assert sound_lag(output) == pytest.approx(sound_lag(source), abs=0.015)


def test_a_gif_keeps_its_uneven_timing(tmp_path):
    source = generate(tmp_path / "in.gif", UNEVEN, options="-vsync vfr")
    assert frame_times(filtered(source)) == pytest.approx(frame_times(source), abs=0.002)


def test_frames_with_repeated_times_all_stay(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(2), options=(
        r"-c:v ffv1 -bsf:v setts=ts=if(eq(mod(N\,3)\,2)\,PREV_OUTPTS\,PTS)"))
    assert len(set(frame_times(source))) == 40
    assert frame_times(filtered(source)) == pytest.approx(np.arange(60) / 30, abs=0.002)


def test_sound_that_starts_late_and_ends_early(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(20), TONE.format(2) + ",atrim=start=0.5",
                      options="-copyts -c:v libx264 -c:a pcm_s16le")
    output = filtered(source)
    assert duration(output) == pytest.approx(20, abs=0.05)
    assert sound_lag(output) == pytest.approx(0, abs=0.015)


def test_all_sound_tracks_stay_and_subtitles_are_warned_of(tmp_path):
    source, output, text = tmp_path / "in.mkv", tmp_path / "out.mp4", tmp_path / "in.srt"
    text.write_text("1\n00:00:00,500 --> 00:00:01,000\nHello\n")
    generate(source, FLASH.format(2), TONE.format(2), options=(
        f"-i {text} -map 0 -map 1 -map 1 -map 2 -c:v libx264 -c:a flac -ac:a:1 6 "
        "-metadata:s:a:0 language=fra -metadata:s:a:1 language=deu"))
    assert "left out" in succeed(FILTER_FILE, "--input", source, "--output", output).stderr
    assert [(sound["tags"]["language"], sound["channels"]) for sound in streams(output)[1:]] == [
        ("fra", 1), ("deu", 6)]
    assert [sound_lag(output, track) for track in (0, 1)] == pytest.approx([0, 0], abs=0.015)


def test_more_channels_than_aac_has_and_without_positions(tmp_path):
    source = generate(tmp_path / "in.mov", FLASH.format(2), TONE.format(2),
                      options="-ac 8 -c:a pcm_s16le")
    assert sound_lag(filtered(source)) == pytest.approx(0, abs=0.015)


@pytest.mark.parametrize("codec", ["aac", "pcm_s16le"])
def test_an_empty_sound_track(tmp_path, codec):
    source = generate(tmp_path / "in.mkv", FLASH.format(1), TONE.format(1),
                      options=f"-af atrim=start=5 -c:a {codec}")
    assert video(filtered(source))["nb_frames"] == "30"


def test_a_file_that_was_cut_short_is_warned_of(tmp_path):
    source = generate(tmp_path / "in.mkv", "testsrc2=s=64x48:d=6", options="-c:v ffv1")
    source.write_bytes(source.read_bytes()[:source.stat().st_size // 2])
    assert "cut short" in succeed(FILTER_FILE, "--input", source, "--folder", tmp_path).stderr


@pytest.mark.parametrize("flags", ["faststart", "frag_keyframe+empty_moov"])
def test_an_mp4_that_lacks_only_a_little_is_warned_of(tmp_path, flags):
    source = generate(tmp_path / "in.mp4", "testsrc2=s=64x48:d=1",
                      options=f"-g 5 -movflags {flags}")
    source.write_bytes(source.read_bytes()[:-1000])
    assert "cut short" in succeed(FILTER_FILE, "--input", source, "--folder", tmp_path).stderr


@pytest.mark.parametrize("name, picture, sound", [
    ("in.mp4", 1, 3), ("in.mkv", 1, 3), ("in.mp4", 1, 6), ("in.mov", 1, 6), ("in.mp4", 6, 1)])
def test_tracks_of_unlike_lengths_stay_without_a_warning(tmp_path, name, picture, sound):
    source = generate(tmp_path / name, FLASH.format(picture), TONE.format(sound))
    output = tmp_path / "out.mp4"
    assert succeed(FILTER_FILE, "--input", source, "--output", output).stderr == ""
    assert [float(stream["duration"]) for stream in streams(output)] == pytest.approx(
        [picture, sound], abs=0.05)


def test_a_picture_that_starts_late_is_not_warned_of(tmp_path):
    source = generate(tmp_path / "in.mp4", FLASH.format(3) + ",trim=start=2", TONE.format(1),
                      options="-copyts -vsync passthrough")
    assert succeed(FILTER_FILE, "--input", source, "--folder", tmp_path).stderr == ""


def test_a_preview_is_not_taken_for_the_picture(tmp_path):
    source = generate(tmp_path / "in.mp4", "color=s=32x32:d=0.1", FLASH.format(1),
                      options="-map 0 -map 1")
    assert video(filtered(source))["nb_frames"] == "30"


@pytest.mark.parametrize("suffix", [".mp4", ".avi"])
@pytest.mark.parametrize("start, length", [(1, 3), (2.5, 1.5), (2.5, 1.2)])
def test_an_mp4_trimmed_without_encoding_gives_just_what_was_kept(tmp_path, start, length, suffix):
    # What is trimmed away is red. The flash and the tone begin at 3 s.
    picture = FLASH.format(4).replace("t,1", "t,3") + (
        f",drawbox=c=red:t=fill:enable='not(between(t,{start - 0.01},{start + length - 0.01}))'")
    whole = generate(tmp_path / "whole.mp4", picture, TONE.format(4).replace("t,1", "t,3"),
                     options="-g 100 -sc_threshold 0")
    source, output = tmp_path / "in.mp4", tmp_path / ("out" + suffix)
    ffmpeg("-ss", start, "-i", whole, "-c", "copy", source)
    result = succeed(FILTER_FILE, "--input", trim_end(source, length), "--output", output)
    assert result.stderr == "" and " %" in result.stdout
    pixels = np.frombuffer(ffmpeg("-i", output, "-vsync", "passthrough", "-s", "1x1",
                                  "-pix_fmt", "rgb24", "-f", "rawvideo", "-"), np.uint8)
    assert len(pixels) / 3 == round(30 * length)
    assert np.ptp(pixels.reshape(-1, 3), axis=1).max() < 20
    assert len(ffmpeg("-i", output, "-ar", 8000, "-f", "u8", "-")) / 8000 == pytest.approx(
        length, abs=0.05)
    assert sound_lag(output) == pytest.approx(0, abs=0.015)


def test_a_size_that_changes_midway(tmp_path):
    source = tmp_path / "in.h264"
    source.write_bytes(b"".join(chart(source, "-pix_fmt yuv420p", size).read_bytes()
                                for size in [(96, 64), (48, 32)]))
    stream = video(filtered(source))
    assert (stream["width"], stream["nb_frames"]) == (96, "6")


@pytest.mark.parametrize("rate", ["200k", "1M"])
def test_a_like_size(tmp_path, rate):
    source = generate(tmp_path / "in.mp4", "testsrc2=s=320x180:d=4,noise=alls=12:allf=t",
                      TONE.format(4), options=f"-preset veryfast -b:v {rate}")
    assert 0.5 < filtered(source).stat().st_size / source.stat().st_size < 2


def test_nothing_tells_where_or_by_whom(tmp_path):
    cover, source = chart(tmp_path / "cover.jpg", frames=1), tmp_path / "in.mp4"
    generate(source, FLASH.format(1), TONE.format(1), options=(
        f"-i {cover} -map 0 -map 1 -map 2 -c:v:1 copy -disposition:v:1 attached_pic "
        "-metadata location=+48.8577+002.2950/ -metadata artist=Secret -metadata title=Secret "
        "-metadata creation_time=2001-02-03T04:05:06Z -timecode 01:02:03:04"))
    traces = [b"loci", b"Secret", b"covr", cover.read_bytes(), b"tmcd"]
    assert all(trace in source.read_bytes() for trace in traces)
    output = filtered(source)
    assert not any(trace in output.read_bytes() for trace in [*traces, b"\xa9xyz", b"exif:"])
    assert [stream["codec_name"] for stream in streams(output)] == ["h264", "aac"]
    assert b"2001" not in ffmpeg("-i", output, "-f", "ffmetadata", "-")


def test_an_avi_is_whole_too(tmp_path):
    source = generate(tmp_path / "in.mp4", UNEVEN, TONE.format(3), options="-vsync vfr")
    output = filtered(source, suffix=".avi")
    assert output.read_bytes()[8:12] == b"AVI "
    assert float(video(output)["duration"]) == pytest.approx(3, abs=0.1)
    assert sound_lag(output) == pytest.approx(0, abs=0.05)
    colours = chart(tmp_path / "in.mp4", yuv("bt709"))
    # JPEG has another matrix and range, and the conversion costs a level more.
    assert colour_error(filtered(colours, suffix=".avi"), colours) <= 4


@pytest.mark.parametrize("orientation, turn", enumerate([
    lambda stored: stored, np.fliplr, lambda stored: np.rot90(stored, 2), np.flipud,
    lambda stored: stored.swapaxes(0, 1), lambda stored: np.rot90(stored, -1),
    lambda stored: np.rot90(stored, 2).swapaxes(0, 1), np.rot90], 1))
def test_a_photograph_is_upright_and_has_no_exif(tmp_path, orientation, turn):
    source = chart(tmp_path / "in.jpg", "-q:v 1 -pix_fmt yuvj420p", (97, 65), frames=1)
    stored = first_frame(source)
    tag_exif(source, orientation, "<>"[orientation % 2], more=b"Secret")
    output = filtered(source, suffix=".png" if orientation % 3 else ".jpg")
    assert first_frame(output).shape == turn(stored).shape
    assert np.abs(patches(first_frame(output)) - turn(patches(stored))).max() <= 3
    assert b"Secret" not in output.read_bytes() and b"exif" not in output.read_bytes().lower()


def test_a_tiff_is_upright(tmp_path):
    source, stored = tmp_path / "in.tiff", chart(tmp_path / "stored.png", frames=1)
    Image.open(stored).save(source, tiffinfo={274: 6})
    assert np.array_equal(first_frame(filtered(source, suffix=".png")),
                          np.rot90(first_frame(stored), -1))


@pytest.mark.parametrize("pixels", ["rgb48be", "rgba64be", "ya16be", "gray16be"])
def test_a_png_of_16_bits_keeps_its_colours(tmp_path, pixels):
    source = chart(tmp_path / "in.png", f"-pix_fmt {pixels}", frames=1)
    output = filtered(source, suffix=".png")
    assert colour_error(output, source) <= 2
    assert np.min(Image.open(output).convert("RGBA").getchannel("A")) == 255


def test_a_cmyk_jpeg_is_refused_with_a_cure(tmp_path):
    source = tmp_path / "in.jpg"
    Image.new("CMYK", (32, 32)).save(source)
    result = run(FILTER_FILE, "--input", source, "--folder", tmp_path)
    assert result.returncode == 1 and "CMYK" in result.stderr and "RGB" in result.stderr
    assert list(tmp_path.iterdir()) == [source]


def test_a_video_of_16_bit_pngs_is_refused_with_a_cure(tmp_path):
    source = chart(tmp_path / "in.mov", "-c:v png -pix_fmt rgb48be")
    result = run(FILTER_FILE, "--input", source, "--folder", tmp_path)
    assert result.returncode == 1 and "ffmpeg -i" in result.stderr
    assert list(tmp_path.iterdir()) == [source]
