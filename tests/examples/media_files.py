"""Makes small clips and photographs with FFmpeg, and reads back what a player would show."""

import json
import re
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


def trim_end(mp4, seconds):
    """Shortens the one edit of each track, as an editor does that keeps all the data."""
    data = bytearray(mp4.read_bytes())
    for edits in re.finditer(b"elst", mp4.read_bytes()):
        struct.pack_into(">I", data, edits.end() + 8, round(seconds * 1000))
    mp4.write_bytes(data)
    return mp4


def put_exif(jpeg, tiff):
    segment = b"Exif\0\0" + tiff
    jpeg.write_bytes(b"\xff\xd8\xff\xe1" + struct.pack(">H", len(segment) + 2) + segment
                     + jpeg.read_bytes()[2:])
    return jpeg


def tag_exif(jpeg, orientation, byte_order=">", more=b""):
    return put_exif(jpeg, (b"MM" if byte_order == ">" else b"II") + struct.pack(
        byte_order + "HIHHHIHHI", 42, 8, 1, 0x112, 3, 1, orientation, 0, 0) + more)


def tag_place_and_thumbnail(jpeg, thumbnail):
    """EXIF data as a phone writes them: a directory for GPS, and one for a small JPEG."""
    def directory(*entries, following=0):
        return (struct.pack("<H", len(entries))
                + b"".join(struct.pack("<HHII", *entry) for entry in entries)
                + struct.pack("<I", following))

    text, long, rational = 2, 4, 5
    gps_at, second_at, degrees_at, thumbnail_at = 26, 80, 110, 134
    return put_exif(jpeg, b"".join([
        b"II*\0\x08\0\0\0",
        directory((0x8825, long, 1, gps_at), following=second_at),
        directory((1, text, 2, ord("N")), (2, rational, 3, degrees_at),
                  (3, text, 2, ord("E")), (4, rational, 3, degrees_at)),
        directory((0x201, long, 1, thumbnail_at), (0x202, long, 1, len(thumbnail))),
        struct.pack("<6I", 48, 1, 51, 1, 28, 1),
        thumbnail]))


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


def patches(picture):
    """The colours of a chart, which may stand on its side."""
    height, width, _ = picture.shape
    rows, columns = (2, 3) if width > height else (3, 2)
    return np.array([[picture[y - 2:y + 2, x - 2:x + 2].mean(axis=(0, 1))
                      for x in (np.arange(columns) * 2 + 1) * width // (2 * columns)]
                     for y in (np.arange(rows) * 2 + 1) * height // (2 * rows)])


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
