"""The Python module beside the peers from PyPI: pypi.py [REGEX of the rows to run]."""

import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import cv2
import numpy as np

import halide_blur
import xbinomial
from halide_blur import Image

Blur = Callable[[Image, Image], object]

TYPES = {"8UC1": (np.uint8, 1), "8UC3": (np.uint8, 3), "32FC1": (np.float32, 1)}
# As ksize and sigma.
KERNELS = {**{f"{side}x{side}": (side, 0) for side in (3, 5, 7)},
           **{f"sigma {sigma}": (0, sigma) for sigma in (1, 2, 3, 10, 30)}}
# As rows and vectors. Each kernel gets the fastest of them.
SCHEDULES = ((1, 1), (1, 4), (4, 1))


def aligned(like: Image) -> Image:
    """A copy that begins on a cache line, as a cv::Mat does."""
    memory = np.empty(like.nbytes + 64, np.uint8)
    copy = memory[-memory.ctypes.data % 64:][:like.nbytes].view(like.dtype).reshape(like.shape)
    copy[...] = like
    return copy


def scene(dtype: type, channels: int) -> Image:
    """Text, noise, a step and checkerboards, at 1920x1080."""
    tile = np.full((360, 640), 255, np.uint8)
    for line in range(1, 9):
        cv2.putText(tile, "The quick brown fox", (4, 21 * line), cv2.FONT_HERSHEY_SIMPLEX,
                    0.9, 0, 2)
    tile[:90, 320:] = np.random.default_rng(1).integers(0, 256, (90, 320))
    tile[90:, 420:] = 0
    y, x = np.mgrid[180:360, :400]
    tile[180:, :400] = (x // (3 << x // 100) + y // (3 << x // 100)) % 2 * 255
    return aligned(np.tile(tile[..., None], (3, 3, channels)).astype(dtype))


def milliseconds(calls: Mapping[str, Callable[[], object]], turns: int = 15) -> dict[str, float]:
    """The contenders take turns, since the machine's speed changes. Each keeps its median turn."""
    def timed(call: Callable[[], object]) -> float:
        start = time.perf_counter()
        call()
        return 1000 * (time.perf_counter() - start)

    counts = {name: 1 if timed(call) > 20 else 5 for name, call in calls.items()}
    times = [{name: min(timed(call) for _ in range(counts[name])) for name, call in calls.items()}
             for _ in range(turns)]
    return {name: statistics.median(turn[name] for turn in times) for name in calls}


def contenders(src: Image, side: int, sigma: float) -> dict[str, Blur]:
    kernel = cv2.getGaussianKernel(side or 2 * sigma * (3 if src.dtype == np.uint8 else 4) + 1,
                                   sigma).ravel()
    # A stack blur of width 2r + 1 has the variance r (r + 2) / 6.
    variance = kernel @ (np.arange(len(kernel)) - len(kernel) // 2) ** 2
    stack = 2 * round(np.sqrt(6 * variance + 1) - 1) + 1
    schedules = {str(schedule): halide_blur.compiled(src, kernel, *schedule)
                 for schedule in SCHEDULES}
    out = aligned(src)
    times = milliseconds({name: partial(blur, src, out) for name, blur in schedules.items()}, 3)

    def opencv(hint: int) -> Blur:
        return lambda src, dst: cv2.GaussianBlur(src, (side, side), sigma, dst, hint=hint)

    return {"xbinomial": lambda src, dst: xbinomial.GaussianBlur(src, (side, side), sigma, dst),
            "cv2 accurate": opencv(cv2.ALGO_HINT_ACCURATE),
            "cv2 approx": opencv(cv2.ALGO_HINT_APPROX),
            "stackBlur": lambda src, dst: cv2.stackBlur(src, (stack, stack), dst),
            "Halide": schedules[min(times, key=times.__getitem__)]}


def frame_row(dtype: type, channels: int, side: int, sigma: int) -> str:
    src = scene(dtype, channels)
    dst = aligned(src)
    blurs = contenders(src, side, sigma)
    exact = cv2.GaussianBlur(src[..., 0].astype(float), (side or 12 * sigma + 1,) * 2, sigma)
    # stackBlur has another border, which is no error.
    inside = (slice(4 * sigma + side, -4 * sigma - side),) * 2
    times = milliseconds({"copy": partial(np.copyto, dst, src),
                          **{name: partial(blur, src, dst) for name, blur in blurs.items()}})
    cells = []
    for name, blur in blurs.items():
        dst.fill(0)
        blur(src, dst)
        cells.append(f"{name} {times[name]:.3g} ({np.abs(dst[..., 0] - exact)[inside].max():.2f})")
    ours, copy = times.pop("xbinomial"), times.pop("copy")
    lead, copies = min(times.values()) / ours, ours / copy
    opencv = min(times["cv2 accurate"], times["cv2 approx"]) / ours
    return (f"{', '.join(cells)}\n{'':16}{opencv:.2f} times cv2, "
            f"{lead:.2f} times the fastest peer, "
            f"{copies:.2f} copies{'' if lead >= 2 or copies <= 1.5 else ' MISSED'}")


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
    theirs = min(times["accurate"], times["approx"])
    return (f"256 of 224x224x3 at sigma 2: cv2 {theirs:.3g}, one thread {times['1']:.3g} "
            f"({theirs / times['1']:.2f} times), two {times['2']:.3g} "
            f"({times['1'] / times['2']:.2f} times one)")


def threads_row(dtype: type, channels: int, side: int, sigma: int) -> str:
    cells = []
    for size in (128, 224, 320, 448, 640, 896, 1280, 1920):
        src = aligned(scene(dtype, channels)[:size, :size])
        call = partial(xbinomial.GaussianBlur, src, (side, side), sigma, aligned(src))
        times = milliseconds({str(n): partial(call, threads=n) for n in (1, 2)}, 31)
        cells.append(f"{size}: {times['1'] / times['2']:.2f}")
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


if __name__ == "__main__":
    cv2.setNumThreads(1)
    print(f"OpenCV {cv2.__version__} and Halide from PyPI: ms (largest error in 8-bit levels)")
    for label, measure in rows():
        if re.search(sys.argv[1] if len(sys.argv) > 1 else "", label):
            print(f"{label:15} {measure()}", flush=True)
