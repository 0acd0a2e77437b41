"""Makes clips for the tiny face model, which takes red above blue for a face."""

import numpy as np

from media_files import ffmpeg, from_arrays

WIDTH, HEIGHT = 160, 96


def scene(*corners):
    """Returns a grey texture, with a narrow face in the square of 32 pixels at each x and y."""
    picture = np.random.default_rng(0).integers(100, 156, (HEIGHT, WIDTH, 1), np.uint8).repeat(3, 2)
    for x, y in corners:
        picture[y:y + 16, x + 8:x + 24] = (255, 0, 0)
        picture[y + 16:y + 32, x + 8:x + 24] = (0, 0, 255)
    return picture


def clip(path, pictures, options="-c:v ffv1 -pix_fmt yuv420p"):
    return from_arrays(path, pictures, options)


def decoded(path, pixel_format):
    """Returns the bytes of all frames, once they are upright."""
    return np.frombuffer(ffmpeg("-i", path, "-pix_fmt", pixel_format, "-f", "rawvideo", "-"),
                         np.uint8)
