"""Compiles a separable Gaussian in Halide for one kernel and one size, as its users would."""

import operator
from collections.abc import Callable
from typing import Any

import halide as hl
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]

# Longer kernels take minutes to compile unrolled, so they run as loops.
LONGEST_UNROLLED = 12

_target = hl.get_host_target().with_feature(hl.TargetFeature.NoAsserts)


def switch_avx512_off() -> None:
    """Takes AVX-512 and its successors from the target of all later compilations."""
    for name, feature in hl.TargetFeature.__members__.items():
        if name.startswith(("AVX512", "AVX10")):
            _target.set_feature(feature, False)


def _whole_taps(kernel: Image, one: int) -> list[int]:
    """Returns integer taps from the middle outwards. The whole kernel sums to `one`."""
    outer = np.diff(np.rint(np.cumsum(kernel[:len(kernel) // 2]) * one), prepend=0).astype(int)
    return [one - 2 * int(outer.sum()), *outer[::-1].tolist()]


def _mirrored(index: Any, size: int) -> Any:
    return size - 1 - hl.i32(hl.abs(size - 1 - hl.i32(hl.abs(index))))


def compiled(image: Image, kernel: Image, rows: int,
             vectors: int) -> Callable[[Image, Image], Image]:
    """Blurs vertically into a few rows that stay in the cache, and then horizontally.

    Bytes take 16-bit sums. One iteration of the inner loops makes `rows` rows of `vectors` vectors.
    """
    height, width, channels = image.shape
    is_bytes = image.dtype == np.uint8
    source = hl.ImageParam(hl.UInt(8) if is_bytes else hl.Float(32), 2)
    number = hl.UInt(16) if is_bytes else hl.Float(32)
    x, y, inner = hl.Var(), hl.Var(), hl.Var()
    length, radius = width * channels, len(kernel) // 2
    down, padded, result = hl.Func(), hl.Func(), hl.Func()

    def above(d: Any) -> Any:
        sample = source[x, hl.clamp(_mirrored(y + d, height), 0, height - 1)]
        return hl.u16(sample) if is_bytes else sample

    def beside(d: Any) -> Any:
        return padded[x + d * channels, y]

    def summed(pair: Callable[[Any], Any], weighed: Callable[[Any, Any], Any], middle: Any,
               taps: Image) -> Any:
        if radius <= LONGEST_UNROLLED:
            return sum((weighed(pair(d), hl.cast(number, taps[d].item()))
                        for d in range(1, radius + 1)), middle)
        d = hl.RDom([(1, radius)])
        total = hl.Func()
        total[x, y] = middle
        total[x, y] += weighed(pair(d.x), hl.Buffer(taps)[d.x])
        return total[x, y]

    taps = (np.array(_whole_taps(kernel, 256), np.uint16) if is_bytes
            else kernel[radius:].astype(np.float32))
    down[x, y] = summed(lambda d: above(-d) + above(d), operator.mul,
                        above(0) * hl.cast(number, taps[0].item()), taps)
    # Only the border takes an update of its own, so that the inner loops have no conditions.
    padded[x, y] = hl.undef(down.type())
    inside, border = hl.RDom([(0, length)]), hl.RDom([(0, radius * channels), (0, 2)])
    padded[inside.x, y] = down[inside.x, y]
    at = border.x + hl.select(border.y == 0, -radius * channels, length)
    padded[at, y] = padded[
        hl.clamp(_mirrored(at // channels, width) * channels + at % channels, 0, length - 1), y]
    if is_bytes:
        middle, *outer = _whole_taps(kernel, 1 << 16)

        def weighed(value: Any, tap: Any) -> Any:
            return hl.u16((hl.u32(value) * hl.u32(tap)) >> 16)

        def mean(d: Any) -> Any:
            return hl.u16((hl.u32(beside(-d)) + hl.u32(beside(d)) + 1) >> 1)

        total = summed(mean, weighed, weighed(beside(0), middle),
                       np.array([0, *outer], np.uint16) * 2)
        result[x, y] = hl.u8((total + 128) >> 8)
    else:
        result[x, y] = summed(lambda d: beside(-d) + beside(d), operator.mul,
                              beside(0) * hl.f32(taps[0].item()), taps)

    lanes = _target.natural_vector_size(source.type()) * vectors
    result.split(y, y, inner, rows).vectorize(x, lanes)
    padded.compute_at(result, y)
    padded.update(0).vectorize(inside.x, lanes)
    padded.update(1).unscheduled()
    if rows > 1:
        padded.update(0).reorder(y, inside.x).unroll(y)
    for buffer in (source, result.output_buffer()):
        buffer.dim(0).set_bounds(0, length).dim(1).set_bounds(0, height).set_stride(length)
    call = result.compile_to_callable([source], _target)

    def blur(src: Image, dst: Image) -> Image:
        call(src.reshape(height, length), dst.reshape(height, length))
        return dst
    return blur
