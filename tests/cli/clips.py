"""Edits the tests' clips, has the command rewrite them, and measures their frames and sound."""

import re
import struct

import numpy as np

from command import succeed
from media_files import EXACT, ffmpeg, probe

# From 1 s on, the picture changes from black to white and the silence to a tone.
FLASH = "color=black:s=64x48:r=30:d={},drawbox=c=white:t=fill:enable='gte(t,1)'"
TONE = "aevalsrc='0.5*sin(2*PI*880*t)*gte(t,1)':s=48000:d={}"


def tag_matrix(mp4, a, b, c, d):
    """Writes the last track's matrix, for which each version of FFmpeg has another option."""
    data = bytearray(mp4.read_bytes())
    struct.pack_into(">5i", data, data.rindex(b"tkhd") + 44, a << 16, b << 16, 0, c << 16, d << 16)
    mp4.write_bytes(data)
    return mp4


def describe_further(mp4, kind, data):
    """Adds a box to the description of the only track, whose index must come last."""
    box = struct.pack(">I4s", len(data) + 8, kind) + data
    whole = bytearray(mp4.read_bytes())
    entry = whole.rindex(b"stsd") + 12
    end = entry + struct.unpack_from(">I", whole, entry)[0]
    parents = (b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsd")
    for at in [entry, *(whole.rindex(parent, 0, entry) - 4 for parent in parents)]:
        struct.pack_into(">I", whole, at, struct.unpack_from(">I", whole, at)[0] + len(box))
    mp4.write_bytes(whole[:end] + box + whole[end:])
    return mp4


def trim_end(mp4, seconds):
    """Shortens the one edit of each track, as an editor does that keeps all the data."""
    data = bytearray(mp4.read_bytes())
    for edits in re.finditer(b"elst", mp4.read_bytes()):
        struct.pack_into(">I", data, edits.end() + 8, round(seconds * 1000))
    mp4.write_bytes(data)
    return mp4


def rewrite(source, ending=None, *options, job=("blur", "--sigma", 0)):
    """Returns the output and what the command said. By default, the filter changes nothing."""
    output = source.with_name(f"out-{source.stem}.{ending or source.suffix[1:]}")
    result = succeed(job[0], source, "-o", output, "--overwrite", *job[1:], *options)
    return output, result.stdout + result.stderr


def rewritten(source, ending=None, *options, **job):
    return rewrite(source, ending, *options, **job)[0]


def fields(stream, names):
    return [stream.get(name) for name in names.split()]


def frame_times(path):
    frames = probe(path, "-select_streams", "v", "-show_entries",
                   "frame=best_effort_timestamp_time")["frames"]
    return np.array([float(frame["best_effort_timestamp_time"]) for frame in frames])


def raw_frames(path, *options, decoder=()):
    """Returns the bytes of all frames, as they are decoded unless the options convert them."""
    return ffmpeg(*decoder, "-i", path, "-map", "0:v:0", "-vsync", "passthrough", *options,
                  "-f", "rawvideo", "-")


def pictures(path, alpha=False):
    """Returns all frames in RGB or RGBA, and upright if the file states a rotation."""
    decoder = ["-c:v", "libvpx-vp9"] if alpha and path.suffix == ".webm" else []
    data = ffmpeg(*decoder, "-i", path, "-map", "0:v:0", "-vsync", "passthrough",
                  "-vf", f"scale={EXACT}", "-pix_fmt", "rgba" if alpha else "rgb24",
                  "-c:v", "pam", "-f", "image2pipe", "-")
    header = data[:data.index(b"ENDHDR\n") + 7]
    width, height, channels = map(int, re.findall(rb" (\d+)\n", header)[:3])
    rows = np.frombuffer(data, np.uint8).reshape(-1, len(header) + width * height * channels)
    return rows[:, len(header):].reshape(-1, height, width, channels).astype(int)


def patches(picture):
    """Returns the colours of a chart, which may stand on its side."""
    height, width, _ = picture.shape
    rows, columns = (2, 3) if width > height else (3, 2)
    return np.array([[picture[y - 2:y + 2, x - 2:x + 2].mean(axis=(0, 1))
                      for x in (np.arange(columns) * 2 + 1) * width // (2 * columns)]
                     for y in (np.arange(rows) * 2 + 1) * height // (2 * rows)])


def colour_error(output, source):
    return np.abs(patches(pictures(output)[0]) - patches(pictures(source)[0])).max()


def sound_packets(path, track=0):
    return ffmpeg("-i", path, "-map", f"0:a:{track}", "-c", "copy", "-f", "data", "-")


def sound_seconds(path):
    return len(ffmpeg("-i", path, "-map", "0:a:0", "-ac", 1, "-ar", 8000, "-f", "u8", "-")) / 8000


def sound_lag(path, track=0):
    """Returns how many seconds after the FLASH the TONE begins."""
    levels = np.frombuffer(raw_frames(path, "-s", "2x2", "-pix_fmt", "gray")[::4], np.uint8)
    flash = frame_times(path)[np.argmax(levels > 128)]
    samples = ffmpeg("-copyts", "-i", path, "-map", f"0:a:{track}", "-ac", 1,
                     "-af", "aresample=8000:async=1:min_hard_comp=0.01:first_pts=0",
                     "-f", "f32le", "-")
    loudness = np.abs(np.frombuffer(samples, np.float32))
    return np.argmax(loudness > loudness.max() / 5) / 8000 - flash
