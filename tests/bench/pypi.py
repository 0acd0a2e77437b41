"""Times the Python module beside the peers from PyPI. tests/bench/pypi installs them."""

import argparse
import ctypes
import re
import statistics
import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import cv2
import kornia_rs
import numpy as np

import halide_blur
import xbinomial
from halide_blur import Image

# A blur returns its result, which is the second argument unless it can only make a new array.
Blur = Callable[[Image, Image], Image]

TYPES = {"8UC1": (np.uint8, 1), "8UC3": (np.uint8, 3), "32FC1": (np.float32, 1)}
# Each kernel is given as ksize and sigma.
KERNELS = {**{f"{side}x{side}": (side, 0) for side in (3, 5, 7)},
           **{f"sigma {sigma}": (0, sigma) for sigma in (1, 2, 3, 10, 30)}}
# Halide's schedules are given as rows and vectors. Each kernel gets the fastest of them.
SCHEDULES = ((1, 1), (1, 4), (4, 1))


def switch_avx512_off() -> None:
    """Keeps our kernels and Halide's to AVX2. OpenCV reads that from its environment."""
    avx2 = 1 << 9  # Highway's better targets have lower bits.
    disable_targets = ctypes.CDLL("libhwy.so.1")["_ZN3hwy14DisableTargetsEl"]
    disable_targets(ctypes.c_int64(avx2 - 1))
    halide_blur.switch_avx512_off()


def scene(dtype: type, channels: int) -> Image:
    """Returns a 1920x1080 picture of text, noise, a step edge and checkerboards."""
    tile = np.full((360, 640), 255, np.uint8)
    for line in range(1, 9):
        cv2.putText(tile, "The quick brown fox", (4, 21 * line), cv2.FONT_HERSHEY_SIMPLEX,
                    0.9, 0, 2)
    tile[:90, 320:] = np.random.default_rng(1).integers(0, 256, (90, 320))
    tile[90:, 420:] = 0
    y, x = np.mgrid[180:360, :400]
    tile[180:, :400] = (x // (3 << x // 100) + y // (3 << x // 100)) % 2 * 255
    return np.tile(tile[..., None], (3, 3, channels)).astype(dtype)


def milliseconds(calls: Mapping[str, Callable[[], object]],
                 turns: int = 15,
                 clock: Callable[[], float] = time.perf_counter) -> dict[str, list[float]]:
    """Times each contender in each turn. They take turns, since the machine's speed changes."""
    def timed(call: Callable[[], object]) -> float:
        start = clock()
        call()
        return 1000 * (clock() - start)

    counts = {name: 1 if timed(call) > 20 else 5 for name, call in calls.items()}
    times = [{name: min(timed(call) for _ in range(counts[name])) for name, call in calls.items()}
             for _ in range(turns)]
    return {name: [turn[name] for turn in times] for name in calls}


def ratio(slow: list[float], fast: list[float]) -> float:
    """Returns the median of the ratios, of which each turn gives one."""
    return statistics.median(a / b for a, b in zip(slow, fast))


def contenders(src: Image, side: int, sigma: float) -> dict[str, Blur]:
    kernel = cv2.getGaussianKernel(side or 2 * sigma * (3 if src.dtype == np.uint8 else 4) + 1,
                                   sigma).ravel()
    # A stack blur of width 2r + 1 has the variance r (r + 2) / 6.
    variance = kernel @ (np.arange(len(kernel)) - len(kernel) // 2) ** 2
    stack = 2 * round(np.sqrt(6 * variance + 1) - 1) + 1
    schedules = {str(schedule): halide_blur.compiled(src, kernel, *schedule)
                 for schedule in SCHEDULES}
    out = src.copy()
    times = milliseconds({name: partial(blur, src, out) for name, blur in schedules.items()}, 3,
                         time.process_time)

    def opencv(hint: int) -> Blur:
        return lambda src, dst: cv2.GaussianBlur(src, (side, side), sigma, dst, hint=hint)

    blurs = {"xbinomial": lambda src, dst: xbinomial.GaussianBlur(src, (side, side), sigma, dst),
             "cv2 accurate": opencv(cv2.ALGO_HINT_ACCURATE),
             "cv2 approx": opencv(cv2.ALGO_HINT_APPROX),
             "stackBlur": lambda src, dst: cv2.stackBlur(src, (stack, stack), dst),
             "Halide": schedules[min(times, key=lambda name: min(times[name]))]}
    if src.dtype == np.uint8:
        # kornia-rs takes only bytes. It needs a sigma, so a ksize gets the one that OpenCV names.
        own_sigma = sigma or 0.3 * (side // 2 - 1) + 0.8
        blurs["kornia-rs"] = lambda src, dst: kornia_rs.imgproc.gaussian_blur(
            src, (len(kernel),) * 2, (own_sigma,) * 2)
    return blurs


def frame_row(dtype: type, channels: int, side: int, sigma: int) -> str:
    src = scene(dtype, channels)
    dst = src.copy()
    blurs = contenders(src, side, sigma)
    exact = cv2.GaussianBlur(src[..., 0].astype(float), (side or 12 * sigma + 1,) * 2, sigma)
    # Some peers have another border, which is no error.
    inside = (slice(4 * sigma + side, -4 * sigma - side),) * 2
    # Processor time leaves out other programs, which interrupt long calls more often.
    times = milliseconds({"copy": partial(np.copyto, dst, src),
                          **{name: partial(blur, src, dst) for name, blur in blurs.items()}},
                         clock=time.process_time)
    cells = []
    for name, blur in blurs.items():
        dst.fill(0)
        error = np.abs(blur(src, dst).reshape(src.shape)[..., 0] - exact)[inside].max()
        cells.append(f"{name} {statistics.median(times[name]):.3g} ({error:.2f})")

    leads = {name: ratio(turns, times["xbinomial"]) for name, turns in times.items()}
    copies = 1 / leads.pop("copy")
    del leads["xbinomial"]
    fastest = min(leads, key=leads.__getitem__)
    ratios = (f"{min(leads['cv2 accurate'], leads['cv2 approx']):.2f} times cv2, "
              f"{leads[fastest]:.2f} times the fastest peer ({fastest}), {copies:.2f} copies")
    return f"{', '.join(cells)}\n{'':16}{ratios}"


def batch_row() -> str:
    batch = np.random.default_rng(1).integers(0, 256, (256, 224, 224, 3), np.uint8)
    out = batch.copy()

    def loop(hint: int) -> None:
        for image, dst in zip(batch, out):
            cv2.GaussianBlur(image, (0, 0), 2, dst, hint=hint)

    times = milliseconds({
        "accurate": partial(loop, cv2.ALGO_HINT_ACCURATE),
        "approx": partial(loop, cv2.ALGO_HINT_APPROX),
        **{str(n): partial(xbinomial.blur, batch, 2, dst=out, threads=n) for n in (1, 2)}})
    theirs = min(times["accurate"], times["approx"], key=statistics.median)
    cv, one, two = map(statistics.median, (theirs, times["1"], times["2"]))
    return (f"256 of 224x224x3 at sigma 2: cv2 {cv:.3g}, one thread {one:.3g} "
            f"({ratio(theirs, times['1']):.2f} times), two {two:.3g} "
            f"({ratio(times['1'], times['2']):.2f} times one)")


def threads_row(dtype: type, channels: int, side: int, sigma: int) -> str:
    cells = []
    for size in (128, 224, 320, 448, 640, 896, 1280, 1920):
        src = scene(dtype, channels)[:size, :size].copy()
        call = partial(xbinomial.GaussianBlur, src, (side, side), sigma, src.copy())
        times = milliseconds({str(n): partial(call, threads=n) for n in (1, 2)}, 31)
        cells.append(f"{size}: {ratio(times['1'], times['2']):.2f}")
    return "one over two, by width (as high, up to 1080): " + ", ".join(cells)


def rows() -> Iterator[tuple[str, Callable[[], str]]]:
    for name, pixel in TYPES.items():
        for kernel_name, kernel in KERNELS.items():
            yield f"{name} {kernel_name}", partial(frame_row, *pixel, *kernel)
    yield "batch", batch_row
    for name, pixel in TYPES.items():
        for kernel_name in ("3x3", "sigma 2", "sigma 10"):
            yield (f"threads {name} {kernel_name}",
                   partial(threads_row, *pixel, *KERNELS[kernel_name]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--avx2", action="store_true", help="switch AVX-512 off")
    parser.add_argument("rows", nargs="?", default="", help="a regex of the rows to run")
    arguments = parser.parse_args()
    if arguments.avx2:
        switch_avx512_off()
    cv2.setNumThreads(1)
    xbinomial.set_num_threads(1)
    print(f"OpenCV {cv2.__version__}, kornia-rs {kornia_rs.__version__} and Halide from PyPI: "
          "ms (largest error in 8-bit levels)")
    for label, measure in rows():
        if re.search(arguments.rows, label):
            print(f"{label:15} {measure()}", flush=True)


if __name__ == "__main__":
    main()
