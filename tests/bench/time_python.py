"""Prints the seconds that one blur of a 1920x1080 image takes: time_python.py CHANNELS SIGMA."""

import sys
import timeit

import numpy as np

import xbinomial

image = np.random.default_rng(1).integers(0, 256, (1080, 1920, int(sys.argv[1])), np.uint8)
sigma = float(sys.argv[2])
calls = 100
out = np.empty_like(image)
timer = timeit.Timer(lambda: xbinomial.blur(image, sigma, dst=out, threads=1))
timer.timeit(calls)
print(timer.timeit(calls) / calls)
