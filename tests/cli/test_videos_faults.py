"""A bad video is refused with its cause, and a whole one never is."""

import os
import random
import resource
import signal
import struct
import subprocess

import pytest

from clips import FLASH, TONE, frame_times, rewrite, rewritten
from command import COMMAND, ENVIRONMENT, contents, refuse, run, succeed
from media_files import chart, ffmpeg, generate, probe

NOISE = "testsrc2=s=64x48:r=10:d=2,noise=alls=30:allf=t"


@pytest.mark.parametrize("name, options", [
    ("in.mp4", ""), ("in.mp4", "-movflags faststart"),
    ("in.mp4", "-g 5 -movflags frag_keyframe+empty_moov"), ("in.mkv", ""),
    ("in.webm", "-c:v libvpx -live 1"), ("in.avi", "-c:v mjpeg"), ("in.flv", "-ar 44100"),
    ("in.ts", ""), ("in.m2ts", ""), ("in.y4m", ""), ("in.gif", ""), ("in.apng", "")])
def test_a_file_that_is_cut_short_is_an_error(tmp_path, name, options):
    source = generate(tmp_path / name, NOISE, "sine=d=2:r=48000", options=options)
    assert len(frame_times(rewritten(source, "mkv"))) == 20
    whole = source.read_bytes()
    for part in (0.5, 0.9, random.Random(name + options).uniform(0.3, 0.9)):
        # A stream of MPEG's packets, whose size is even, may end after any of them.
        source.write_bytes(whole[:int(len(whole) * part) | 1])
        assert "cut short" in refuse(tmp_path, "blur", source, "-o", "new.mkv")


def test_an_mp4_that_is_cut_within_the_index_of_its_sound(tmp_path):
    source = generate(tmp_path / "in.mp4", NOISE, "sine=d=2")
    whole = source.read_bytes()
    for atom in (b"stbl", b"stsz", b"stco"):
        source.write_bytes(whole[:whole.rindex(atom) - 4])
        assert "cut short" in refuse(tmp_path, "blur", source)


def test_an_mp4_that_is_cut_between_the_fragments_that_it_lists(tmp_path):
    source = generate(tmp_path / "in.mp4", NOISE, "sine=d=2",
                      options="-g 5 -movflags dash+global_sidx+frag_keyframe")
    assert len(frame_times(rewritten(source))) == 20
    whole = source.read_bytes()
    source.write_bytes(whole[:whole.index(b"moof", whole.index(b"mdat")) - 4])
    assert "cut short" in refuse(tmp_path, "blur", source)


def test_an_flv_that_is_cut_between_two_packets(tmp_path):
    source = generate(tmp_path / "in.flv", NOISE, "sine=d=2")
    assert "Left out" not in rewrite(source, "mp4")[1]
    os.truncate(source, int(probe(source, "-show_packets")["packets"][10]["pos"]))
    assert "cut short" in refuse(tmp_path, "blur", source)


def test_an_mp4_whose_edit_list_shows_none_of_its_sound_is_whole(tmp_path):
    source = generate(tmp_path / "in.mp4", NOISE, "sine=d=2")
    data = bytearray(source.read_bytes())
    struct.pack_into(">i", data, data.rindex(b"elst") + 16, -1)
    source.write_bytes(data)
    assert "empty track" in rewrite(source)[1]


@pytest.mark.parametrize("muxer, options", [("avi", "-c:v mjpeg"), ("matroska", ""), ("flv", ""),
                                            ("mp4", "-movflags frag_keyframe+empty_moov")])
def test_a_file_from_a_pipe_is_whole_without_its_length(tmp_path, muxer, options):
    source = tmp_path / "in.video"
    source.write_bytes(ffmpeg("-f", "lavfi", "-i", NOISE, *options.split(), "-f", muxer, "-"))
    assert len(frame_times(rewritten(source, "mp4"))) == 20


@pytest.mark.parametrize("name", ["in.mp4", "in.mkv", "in.avi", "in.gif"])
def test_bytes_after_the_end_do_no_harm(tmp_path, name):
    source = generate(tmp_path / name, NOISE)
    source.write_bytes(source.read_bytes() + bytes(333))
    assert len(frame_times(rewritten(source, "mp4"))) == 20


def test_a_recording_that_begins_between_key_frames(tmp_path):
    source = generate(tmp_path / "in.ts", NOISE, options="-c:v libx264 -g 5 -sc_threshold 0")
    whole = source.read_bytes()
    source.write_bytes(whole[len(whole) // 188 // 3 * 188:])
    assert len(frame_times(rewritten(source, "mp4"))) == 10


def test_a_hole_in_the_middle_must_be_allowed(tmp_path):
    source = generate(tmp_path / "in.mkv", NOISE, options="-c:v mjpeg -cluster_time_limit 300")
    data = bytearray(source.read_bytes())
    data[len(data) // 2:len(data) * 2 // 3] = bytes(len(data) * 2 // 3 - len(data) // 2)
    source.write_bytes(data)
    assert "damaged" in refuse(tmp_path, "blur", source)
    output, said = rewrite(source, "mp4", "--allow-loss")
    assert 10 <= len(frame_times(output)) < 20 and "damaged" in said


@pytest.mark.parametrize("side", [16_000, 30_000])
def test_a_huge_picture_is_refused(tmp_path, side):
    y4m = tmp_path / "in.y4m"
    y4m.write_text(f"YUV4MPEG2 W{side} H{side} F25:1 C420\nFRAME\n" + "x" * 100)
    # Here only the codec's own header has the size.
    avi = chart(tmp_path / "in.avi", "-c:v mjpeg")
    avi.write_bytes(avi.read_bytes().replace(b"\x08" + struct.pack(">HH", 64, 96),
                                             b"\x08" + struct.pack(">HH", side, side)))
    assert "250 megapixels" in refuse(tmp_path, "blur", y4m)
    assert any(cause in refuse(tmp_path, "blur", avi) for cause in ("250 megapixels", "damaged"))


def test_a_name_is_only_text(tmp_path):
    for name in ("concat:a|b.mp4", "pipe:0", "a%03d.mp4", "file:*?.mp4"):
        chart(tmp_path / "in.mp4").rename(tmp_path / name)
        succeed("blur", name, "-o", name + "-%d.mp4", cwd=tmp_path)
        assert len(frame_times((tmp_path / (name + "-%d.mp4")).rename(tmp_path / "out.mp4"))) == 3


@pytest.mark.parametrize("name, text", [
    ("list.mp4", "ffconcat version 1.0\nfile other.ts\n"),
    ("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nother.ts\n#EXT-X-ENDLIST\n")])
def test_a_playlist_is_not_followed(tmp_path, name, text):
    chart(tmp_path / "other.ts")
    (tmp_path / name).write_text(text)
    assert len(frame_times(tmp_path / name)) == 3
    assert "playlist" in refuse(tmp_path, "blur", name, "-o", "new.mp4")


def test_a_folder_s_sound_and_text_are_passed_over(tmp_path):
    (folder := tmp_path / "in").mkdir()
    chart(folder / "clip.mp4")
    cover = chart(tmp_path / "cover.jpg", frames=1)
    generate(folder / "song.mp3", TONE.format(1), options=f"-i {cover} -map 0 -map 1 -c:v copy")
    (folder / "notes.txt").write_text("This is no video.\n" * 100)
    (folder / "clip.srt").write_text("1\n00:00:00,500 --> 00:00:01,000\nHello\n")
    succeed("blur", folder, "-o", tmp_path / "out")
    assert len(contents(tmp_path / "out")) == 1


def test_an_unknown_ending_names_the_known_ones(tmp_path):
    assert ".mkv" in refuse(tmp_path, "blur", chart(tmp_path / "in.mp4"), "-o", "new.jpg")


@pytest.mark.parametrize("ending", ["mp4", "mkv", "avi"])
def test_a_full_disk_is_an_error(tmp_path, ending):
    def limit_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    source = generate(tmp_path / "in.mp4", NOISE)
    result = run("blur", source, "--sigma", 0, "-o", tmp_path / f"new.{ending}",
                 preexec_fn=limit_size)
    assert result.returncode == 1 and "cannot be written" in result.stderr
    assert list(tmp_path.iterdir()) == [source]


def peak_megabytes(*arguments):
    # A sanitizer would keep what is freed.
    options = ENVIRONMENT.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
    process = subprocess.Popen([COMMAND, *arguments], env={**ENVIRONMENT, "ASAN_OPTIONS": options})
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0
    return usage.ru_maxrss / 1024


def test_sound_far_longer_than_the_picture_does_not_pile_up(tmp_path):
    def peak(seconds):
        source = generate(tmp_path / "in.mkv", FLASH.format(0.2), f"anullsrc=r=192000:d={seconds}",
                          options="-c:v libvpx-vp9 -c:a pcm_s32le")
        return peak_megabytes("blur", source, "--overwrite", "-o", tmp_path / "out.mkv")

    # The longer sound has 90 MB.
    assert peak(60) < peak(1) + 30
