"""Makes and reads the tests' photographs with Pillow, or with libvips where Pillow cannot."""

import struct
import subprocess
import tempfile
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

from command import ROOT, succeed


def portrait(side=256):
    """Returns a photograph of a person, in RGB."""
    both = Image.open(ROOT / "docs/images/faces.jpg")
    return both.crop((0, 0, both.width // 2, both.height)).resize((side, side), Image.LANCZOS)


def noise(*shape, dtype=np.uint8, seed=1):
    return np.random.default_rng(seed).integers(0, np.iinfo(dtype).max, shape, dtype, True)


def saved(image, path, **options):
    (Image.fromarray(image) if isinstance(image, np.ndarray) else image).save(path, **options)
    return path


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def vips(*arguments):
    subprocess.run(["vips", *map(str, arguments)], check=True, capture_output=True)


def field(path, name):
    return subprocess.run(["vipsheader", "-f", name, str(path)], capture_output=True,
                          text=True).stdout.strip()


def saved_deep(array, path, options=""):
    """Writes RGB of 16 bits. The options are libvips', in brackets."""
    with tempfile.TemporaryDirectory() as folder:
        ppm = Path(folder, "deep.ppm")
        ppm.write_bytes(b"P6 %d %d 65535\n" % array.shape[1::-1] + array.astype(">u2").tobytes())
        vips("copy", ppm, f"{path}{options}")
    return path


def samples(path):
    """Returns the stored samples of a file of any format, with an axis for the channels."""
    with tempfile.TemporaryDirectory() as folder:
        vips("rawsave", path, Path(folder, "raw"))
        dtype = np.uint16 if "ushort" in field(path, "format").lower() else np.uint8
        flat = np.fromfile(Path(folder, "raw"), dtype).astype(int)
    return flat.reshape(int(field(path, "height")), int(field(path, "width")), -1)


def pixels(path):
    return np.asarray(Image.open(path)).astype(int)


def filtered(source, ending, *options, job="blur"):
    """Runs the command on a photograph. By default, it only paints the top left pixel."""
    output = source.with_name(f"{source.stem}-out.{ending}")
    succeed(job, source, "-o", output, *(options or ("--regions", "0,0,1,1", "--mode", "fill")))
    return output


def detail(picture):
    return np.abs(np.diff(np.asarray(picture, float), axis=1)).mean()
