"""Prints the seconds that one blur of a 1920x1080 image takes: time_python.py CHANNELS SIGMA."""

import sys
import timeit

import numpy as np
from numpy.typing import NDArray

import xbinomial


def image(channels: int) -> NDArray[np.uint8]:
    """Aligned to a cache line, as the cv::Mat is that the C++ call gets."""
    size = 1080 * 1920 * channels
    memory = np.random.default_rng(1).integers(0, 256, size + 64, np.uint8)
    return memory[-memory.ctypes.data % 64:][:size].reshape(1080, 1920, channels)


src, dst = image(int(sys.argv[1])), image(int(sys.argv[1]))
sigma = float(sys.argv[2])
calls = 100
timer = timeit.Timer(lambda: xbinomial.blur(src, sigma, dst=dst, threads=1))
timer.timeit(calls)
print(timer.timeit(calls) / calls)
