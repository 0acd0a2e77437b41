"""Prints the seconds that one call from Python takes.

time_python.py frame CHANNELS SIGMA    xbinomial.blur of 1920x1080 pixels
time_python.py small cv2|xbinomial     that module's 5x5 GaussianBlur of 32x32 pixels in colour
"""

import importlib
import sys
import timeit

import numpy as np
from numpy.typing import NDArray

import xbinomial


def image(rows: int, columns: int, channels: int) -> NDArray[np.uint8]:
    """Returns an image that is aligned to a cache line, like the cv::Mat of the C++ call."""
    size = rows * columns * channels
    memory = np.random.default_rng(1).integers(0, 256, size + 64, np.uint8)
    return memory[-memory.ctypes.data % 64:][:size].reshape(rows, columns, channels)


def frame(channels: str, sigma: str) -> float:
    src, dst = image(1080, 1920, int(channels)), image(1080, 1920, int(channels))
    number = float(sigma)
    calls = 100
    timer = timeit.Timer(lambda: xbinomial.blur(src, number, dst=dst, threads=1))
    timer.timeit(calls)
    return timer.timeit(calls) / calls


def small(module: str) -> float:
    """Times the call as augmentation code makes it: for a new array, on one thread."""
    importlib.import_module("cv2").setNumThreads(1)
    names = {"blur": importlib.import_module(module).GaussianBlur, "src": image(32, 32, 3)}
    calls = 200
    return min(timeit.repeat("blur(src, (5, 5), 0)", globals=names, number=calls,
                             repeat=100)) / calls


print({"frame": frame, "small": small}[sys.argv[1]](*sys.argv[2:]))
