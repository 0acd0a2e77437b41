"""Plots time and error against sigma from the benchmark's results: plot.py RESULTS.json OUT.png."""

import json
import sys

import matplotlib.pyplot as plt

SIGMAS = [1, 2, 3, 5, 10, 30, 100]
PEERS = {"xbinomial auto": "auto/8UC1", "OpenCV GaussianBlur": "opencv/8UC1",
         "FFmpeg gblur": "ffmpeg/gray", "libvips gaussblur": "libvips/8UC1"}

with open(sys.argv[1]) as file:
    runs = [run for run in json.load(file)["benchmarks"] if run["run_type"] == "iteration"]


def best(name: str, field: str) -> float:
    return min((float(run[field]) for run in runs if run["name"].startswith(name + "/")), default=0)


figure, (times, errors) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
for label, prefix in PEERS.items():
    overhead = best(f"{prefix}/none", "real_time")
    times.loglog(SIGMAS, [best(f"{prefix}/{sigma}", "real_time") - overhead for sigma in SIGMAS],
                 "o-", label=label)
    errors.loglog(SIGMAS, [best(f"{prefix}/{sigma}", "error") for sigma in SIGMAS], "o-")
times.set(title="Time for 1920×1080, 8-bit grey, one thread", ylabel="ms")
errors.set(title="Largest error", ylabel="levels of 255")
for axes in (times, errors):
    axes.set_xticks(SIGMAS, map(str, SIGMAS))
    axes.set_xlabel("σ")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
times.legend()
figure.savefig(sys.argv[2], dpi=90)
