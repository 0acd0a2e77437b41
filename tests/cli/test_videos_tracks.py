"""Sound, subtitles, chapters and the timecode stay, and nothing unfiltered gets out."""

import numpy as np
import pytest

from clips import FLASH, TONE, fields, frame_times, rewrite, rewritten, sound_lag, sound_packets
from command import refuse, succeed
from media_files import chart, ffmpeg, generate, probe, streams, video

SUBTITLES = ("1\n00:00:00,500 --> 00:00:01,000\nHello\n\n"
             "2\n00:00:01,200 --> 00:00:01,700\nGrüße\n\n")


def swedish(ending):
    """Returns the code for Swedish. A MOV stores a number, which FFmpeg spells in its own way."""
    return "sve" if ending == "mov" else "swe"


def with_subtitles(path, text=SUBTITLES, options=""):
    path.with_suffix(".srt").write_text(text, encoding="utf-8")
    return generate(path, FLASH.format(2), options=f"-i {path.with_suffix('.srt')} {options}")


@pytest.mark.parametrize("name, codec, ending", [
    ("in.mp4", "aac", "mp4"), ("in.mp4", "aac", "mkv"), ("in.mkv", "libopus", "mp4"),
    ("in.webm", "libopus", "webm"), ("in.mkv", "flac", "mp4"), ("in.mov", "pcm_s24le", "mov"),
    ("in.webm", "libvorbis", "mkv"), ("in.ts", "ac3", "mp4"), ("in.avi", "libmp3lame", "avi")])
def test_sound_is_copied(tmp_path, name, codec, ending):
    source = generate(tmp_path / name, FLASH.format(1.5), TONE.format(1.5), options=f"-c:a {codec}")
    assert sound_packets(rewritten(source, ending)) == sound_packets(source)


@pytest.mark.parametrize("ending, codecs", [("mkv", ["flac", "aac"]), ("mp4", ["flac", "aac"]),
                                            ("mov", ["alac", "aac"]), ("webm", ["opus", "opus"])])
def test_every_sound_track_stays_with_its_language_and_role(tmp_path, ending, codecs):
    source = generate(tmp_path / "in.mkv", FLASH.format(2), TONE.format(2), options=(
        "-map 0 -map 1 -map 1 -c:a:0 flac -c:a:1 aac -ac:a:1 6 -metadata:s:a:0 language=ita "
        "-metadata:s:a:1 language=swe -disposition:a:0 0 -disposition:a:1 default"))
    output = rewritten(source, ending)
    assert [(sound["codec_name"], sound["tags"]["language"], sound["channels"],
             sound["disposition"]["default"]) for sound in streams(output, "audio")] == [
        (codecs[0], "ita", 1, 0), (codecs[1], swedish(ending), 6, 1)]
    for track in (0, 1):
        assert sound_lag(output, track) == pytest.approx(sound_lag(source, track), abs=0.015)


@pytest.mark.parametrize("channels, rate, ending", [
    (8, 48000, "mp4"), (3, 44100, "webm"), (4, 8000, "webm"), (7, 192000, "mp4"),
    (16, 48000, "webm")])
def test_sound_that_is_encoded_keeps_its_channels(tmp_path, channels, rate, ending):
    tones = "|".join(["0.3*sin(2*PI*880*t)*gte(t,1)"] * channels)
    source = generate(tmp_path / "in.nut", FLASH.format(1.5), f"aevalsrc='{tones}':s={rate}:d=1.5",
                      options="-c:v ffv1 -c:a pcm_mulaw")
    [sound] = streams(output := rewritten(source, ending), "audio")
    assert sound["channels"] == channels
    samples = np.frombuffer(ffmpeg("-i", output, "-ar", 8000, "-f", "f32le", "-"), np.float32)
    assert len(samples) / channels / 8000 == pytest.approx(1.5, abs=0.03)
    # A low-frequency channel does not keep this tone, so one channel may be silent.
    assert np.sum(samples.reshape(-1, channels)[9000:11000].std(axis=0) > 0.15) >= channels - 1


def test_sound_that_does_not_fit_must_be_allowed(tmp_path):
    source = generate(tmp_path / "in.mp4", FLASH.format(0.3), TONE.format(0.3))
    assert "sound track 1" in refuse(tmp_path, "blur", source, "-o", "new.gif")
    assert "sound track 1" in rewrite(source, "gif", "--allow-loss")[1]


def test_an_empty_sound_track(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(1), TONE.format(1),
                      options="-af atrim=start=5 -c:a pcm_s16le")
    output, said = rewrite(source, "mp4")
    assert [stream["nb_frames"] for stream in streams(output)] == ["30"] and "empty" in said


def test_sound_that_a_broadcast_brings_in_late(tmp_path):
    source = generate(tmp_path / "in.ts", FLASH.format(16).replace("t,1", "t,15"),
                      TONE.format(16).replace("t,1", "t,15") + ",atrim=start=14",
                      options="-copyts -c:a mp2")
    assert sound_lag(rewritten(source, "mkv")) == pytest.approx(0, abs=0.015)


@pytest.mark.parametrize("name, codec, ending", [
    ("in.mkv", "srt", "mkv"), ("in.mkv", "srt", "mp4"), ("in.mkv", "ass", "webm"),
    ("in.mp4", "mov_text", "mov"), ("in.mp4", "mov_text", "mkv")])
def test_subtitles_stay(tmp_path, name, codec, ending):
    source = with_subtitles(tmp_path / name, options=f"-c:s {codec} -metadata:s:s language=swe")
    output = rewritten(source, ending)
    [subtitles] = streams(output, "subtitle")
    assert subtitles["tags"]["language"] == swedish(ending)
    assert ffmpeg("-i", output, "-c:s", "text", "-f", "srt", "-").decode() == SUBTITLES


def test_subtitles_that_do_not_fit_must_be_allowed(tmp_path):
    source = with_subtitles(tmp_path / "in.mkv")
    assert "subtitle track 1" in refuse(tmp_path, "blur", source, "-o", "new.avi")


def chapters(path):
    return [(float(each["start_time"]), each["tags"]["title"])
            for each in probe(path, "-show_chapters")["chapters"]]


def with_everything(path):
    """Returns the clip, and the bytes of its cover."""
    cover = chart(path.with_name("cover.jpg"), frames=1)
    marks = path.with_name("chapters.txt")
    marks.write_text(";FFMETADATA1\n" + "".join(
        f"[CHAPTER]\nTIMEBASE=1/10\nSTART={start}\nEND={start + 5}\ntitle=Secret {start}\n"
        for start in (0, 5)))
    attach = (f"-attach {cover} -metadata:s:t mimetype=image/jpeg" if path.suffix == ".mkv" else
              "-map 3 -c:v:1 copy -disposition:v:1 attached_pic")
    generate(path, FLASH.format(1), TONE.format(1), options=(
        f"-i {marks} -i {cover} -map 0 -map 1 {attach} -map_chapters 2 -c:a aac -metadata "
        "location=+48.8577+002.2950/ -metadata artist=Secret -metadata:s:a handler_name=Secret "
        "-metadata:s:a title=Secret -metadata:s:a language=swe -metadata:s:v:0 preview=Picture "
        "-metadata creation_time=2001-02-03T04:05:06Z -timecode 01:02:03:04"))
    assert cover.read_bytes() in path.read_bytes()
    return path, cover.read_bytes()


def all_tags(path):
    description = probe(path, "-show_format", "-show_streams")
    return {key.lower(): value for each in (*description["streams"], description["format"])
            for key, value in each.get("tags", {}).items()}


@pytest.mark.parametrize("name, ending", [("in.mp4", "mp4"), ("in.mp4", "mov"), ("in.mp4", "mkv"),
                                          ("in.mkv", "mp4")])
def test_a_plain_filter_keeps_tags_chapters_and_timecode_but_no_picture(tmp_path, name, ending):
    source, cover = with_everything(tmp_path / name)
    output, said = rewrite(source, ending)
    assert cover not in output.read_bytes() and b"Picture" not in output.read_bytes()
    assert "the cover picture" in said and "data tracks" not in said
    assert chapters(output) == chapters(source) and len(chapters(source)) == 2
    tags = all_tags(output)
    assert fields(tags, "artist timecode") == ["Secret", "01:02:03:04"]
    assert tags["location"].startswith("+48.857") and tags["creation_time"].startswith("2001")


@pytest.mark.parametrize("job, name", [("faces", "in.mp4"), ("background", "in.mkv")])
def test_hiding_people_leaves_nothing_that_tells_where_or_by_whom(tmp_path, models, job, name):
    source, cover = with_everything(tmp_path / name)
    output, said = rewrite(source, job=(job, *models[job]))
    for trace in (cover, b"Secret", b"loci", b"\xa9xyz", b"48.857", b"tmcd", b"01:02:03"):
        assert trace not in output.read_bytes()
    tags = all_tags(output)
    assert "2001" not in str(tags)
    assert streams(output, "audio")[0]["tags"]["language"] == "swe"
    assert sound_packets(output) == sound_packets(source)
    assert [title for _, title in chapters(output)] == ["Chapter 1", "Chapter 2"]
    assert all(word in said for word in ("cover picture", "location", "tags", "timecode"))


def test_a_drone_s_subtitles_are_a_location(tmp_path, models):
    text = SUBTITLES.replace("Hello", "[latitude: 48.8577] [longitude: 2.2950]")
    source = with_subtitles(tmp_path / "in.mkv", text)
    assert b"48.8577" in rewritten(source).read_bytes()
    output, said = rewrite(source, job=("faces", *models["faces"]))
    assert b"48.8577" not in output.read_bytes() and "location" in said
    spoken = with_subtitles(tmp_path / "spoken.mkv")
    assert b"Hello" in rewritten(spoken, job=("faces", *models["faces"])).read_bytes()


def test_data_tracks_attachments_and_notes_in_the_stream_never_pass(tmp_path):
    secret = tmp_path / "secret.bin"
    secret.write_bytes(b"Secret" * 10)
    note = "-c:v libx264 -bsf:v h264_metadata=sei_user_data=" + "1" * 32 + "+Secret"
    for name, options, word in [
            ("in.ts", f"-f data -i {secret} -map 0 -map 1 -c:d copy {note}", "data tracks"),
            ("in.mkv", f"-attach {secret} -metadata:s:t mimetype=text/plain {note}", "attached")]:
        source = generate(tmp_path / name, FLASH.format(0.2), options=options)
        assert source.read_bytes().count(b"Secret") > 10
        output, said = rewrite(source, "mkv")
        assert b"Secret" not in output.read_bytes() and word in said


def test_tags_in_the_header_of_vorbis_never_pass(tmp_path):
    source = generate(tmp_path / "in.mkv", FLASH.format(0.2), TONE.format(0.2),
                      options="-c:a libvorbis")
    source.write_bytes(source.read_bytes().replace(b"encoder=", b"picture="))
    output = rewritten(source)
    assert b"picture=" in source.read_bytes() and b"picture=" not in output.read_bytes()
    assert len(streams(output, "audio")) == 1


@pytest.mark.parametrize("name, first, options", [
    ("in.mkv", "color=s=96x64:d=0.04", "-disposition:v:0 0 -disposition:v:1 default"),
    ("in.mkv", "color=s=96x64:d=2", "-disposition:v:0 0 -disposition:v:1 default"),
    ("in.mp4", "color=s=32x32:d=0.1", "")])
def test_only_the_default_video_track_is_taken_and_no_preview(tmp_path, name, first, options):
    source = generate(tmp_path / name, first, FLASH.format(1), options="-map 0 -map 1 " + options)
    output, said = rewrite(source)
    assert (video(output)["width"], len(frame_times(output))) == (64, 30)
    assert "second video track" in said


@pytest.mark.parametrize("name, options, ending", [
    ("in.m4v", "", "m4v"), ("in.mts", "-c:a ac3", "mp4"),
    ("in.nut", "-c:v ffv1 -pix_fmt yuv444p16le", "mkv")])
def test_the_default_format_loses_nothing(tmp_path, name, options, ending):
    succeed("blur", generate(tmp_path / name, FLASH.format(0.2), TONE.format(0.2), options=options))
    [output] = set(tmp_path.iterdir()) - {tmp_path / name}
    assert output.suffix == "." + ending and len(streams(output)) == 2
