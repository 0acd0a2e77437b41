"""Makes small clips and photographs with FFmpeg, and reads back what a player would show."""

import json
import struct
import subprocess

import numpy as np

COLOURS = [(0, 0, 0), (255, 255, 255), (255, 0, 0), (0, 255, 0), (0, 0, 255), (200, 150, 120)]
# FFmpeg's quick conversions are a few levels off.
EXACT = "flags=accurate_rnd+full_chroma_int"
# From 1 s on, the picture turns from black to white and the silence to a tone.
FLASH = "color=black:s=64x48:r=30:d={},drawbox=c=white:t=fill:enable='gte(t,1)'"
TONE = "aevalsrc='0.5*sin(2*PI*880*t)*gte(t,1)':s=48000:d={}"


def ffmpeg(*arguments, stdin=b""):
    return subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], input=stdin,
                          stdout=subprocess.PIPE, check=True, timeout=60).stdout


def generate(path, *sources, options=""):
    ffmpeg(*[word for source in sources for word in ["-f", "lavfi", "-i", source]],
           *options.split(), path)
    return path


def chart(path, options="", size=(96, 64), frames=3):
    """COLOURS in two rows of three."""
    width, height = size
    rows, columns = np.arange(height) * 2 // height, np.arange(width) * 3 // width
    picture = np.array(COLOURS, np.uint8)[rows[:, None] * 3 + columns]
    ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{width}x{height}", "-r", 10, "-i", "-",
           *options.split(), path, stdin=picture.tobytes() * frames)
    return path


def tag_rotation(mp4, clockwise):
    """Writes the first track's matrix, for which each version of FFmpeg has another option."""
    cos, sin = {90: (0, 1), 180: (-1, 0), 270: (0, -1)}[clockwise]
    data = bytearray(mp4.read_bytes())
    struct.pack_into(">5i", data, data.rindex(b"tkhd") + 44,
                     cos << 16, sin << 16, 0, -sin << 16, cos << 16)
    mp4.write_bytes(data)
    return mp4


def probe(path, *options):
    return json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", *options, path], timeout=60))


def streams(path, kind=None):
    return [stream for stream in probe(path, "-show_streams")["streams"]
            if kind in (None, stream["codec_type"])]


def video(path):
    [stream] = streams(path, "video")
    return stream


def duration(path):
    return float(probe(path, "-show_format")["format"]["duration"])


def frame_times(path):
    packets = probe(path, "-select_streams", "v", "-show_entries", "packet=pts_time")["packets"]
    return np.sort([float(packet["pts_time"]) for packet in packets])


def first_frame(path, after=0):
    """In RGB, and upright if the file says how. `after` is in seconds."""
    ppm = ffmpeg("-i", path, "-frames:v", 1, "-vf", f"select='gte(t,{after})',scale={EXACT}",
                 "-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-")
    _, size, _, pixels = ppm.split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(pixels, np.uint8).reshape(height, width, 3).astype(int)


def sound_lag(path, track=0):
    """How many seconds after the FLASH the TONE begins."""
    levels = ffmpeg("-i", path, "-an", "-vsync", "passthrough", "-s", "2x2", "-pix_fmt", "gray",
                    "-f", "rawvideo", "-")[::4]
    flash = frame_times(path)[np.argmax(np.frombuffer(levels, np.uint8) > 128)]
    samples = ffmpeg("-copyts", "-i", path, "-map", f"0:a:{track}", "-ac", 1,
                     "-af", "aresample=8000:async=1:min_hard_comp=0.01:first_pts=0",
                     "-f", "f32le", "-")
    loudness = np.abs(np.frombuffer(samples, np.float32))
    return np.argmax(loudness > loudness.max() / 5) / 8000 - flash
