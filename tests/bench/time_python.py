"""Prints the seconds that one blur of a 1920x1080 image takes: time_python.py CHANNELS SIGMA."""

import sys
import timeit

import numpy as np

import xbinomial

image = np.random.default_rng(1).integers(0, 256, (1080, 1920, int(sys.argv[1])), np.uint8)
sigma = float(sys.argv[2])
calls = 100
print(timeit.repeat(lambda: xbinomial.blur(image, sigma, threads=1), number=calls, repeat=2)[1] / calls)
