"""Makes small clips and photographs with FFmpeg, and reads back what a player would show."""

import json
import subprocess

import numpy as np

COLOURS = [(0, 0, 0), (255, 255, 255), (255, 0, 0), (0, 255, 0), (0, 0, 255), (200, 150, 120)]
# FFmpeg's quick conversions are a few levels off.
EXACT = "flags=accurate_rnd+full_chroma_int"


def ffmpeg(*arguments, stdin=b""):
    return subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], input=stdin,
                          stdout=subprocess.PIPE, check=True, timeout=300).stdout


def generate(path, *sources, options=""):
    ffmpeg(*[word for source in sources for word in ["-f", "lavfi", "-i", source]],
           *options.split(), path)
    return path


def from_arrays(path, frames, options=""):
    """Writes a clip of RGB or RGBA frames, at ten frames a second."""
    _, height, width, channels = np.shape(frames)
    ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24" if channels == 3 else "rgba",
           "-s", f"{width}x{height}", "-r", 10, "-i", "-", *options.split(), path,
           stdin=np.asarray(frames, np.uint8).tobytes())
    return path


def chart(path, options="", size=(96, 64), frames=3):
    """Writes a chart that shows COLOURS in two rows of three."""
    width, height = size
    rows, columns = np.arange(height) * 2 // height, np.arange(width) * 3 // width
    return from_arrays(path, [np.array(COLOURS)[rows[:, None] * 3 + columns]] * frames, options)


def probe(path, *options):
    return json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", *options, path], timeout=300))


def streams(path, kind=None):
    return [stream for stream in probe(path, "-show_streams")["streams"]
            if kind in (None, stream["codec_type"])]


def video(path):
    [stream] = streams(path, "video")
    return stream


def duration(path):
    return float(probe(path, "-show_format")["format"]["duration"])


def first_frame(path, after=0):
    """Returns the first frame from `after` seconds on, in RGB, and upright as the file says."""
    ppm = ffmpeg("-i", path, "-frames:v", 1, "-vf", f"select='gte(t,{after})',scale={EXACT}",
                 "-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-")
    _, size, _, pixels = ppm.split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(pixels, np.uint8).reshape(height, width, 3).astype(int)
