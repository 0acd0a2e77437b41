"""Gaussian blur, sharpening and edge detection whose cost does not grow with the radius.

Images are arrays of (rows, columns) or (rows, columns, channels), or batches of them, of any real
type: NumPy's, or whatever offers __array__ or DLPack on the CPU. A view whose rows hold packed
pixels is not copied. Calls release the GIL. A bad argument raises ValueError or TypeError, and
leaves `dst` as it was.

A Pillow image is read as its mode says. The hidden values of a numpy.ma array are left out, and
stay hidden in the result.
"""

import os as _os
from collections.abc import Sequence as _Sequence
from math import inf as _inf
from typing import Any as _Any, overload as _overload

from numpy import empty as _empty, ndarray as _ndarray

from . import _arguments, _call, _core, _masked, _opencv, _pillow, _threads
from ._arguments import Border, EdgeMode, Method, Sigma
from ._arrays import Image, ImageLike
from ._axes import ChannelAxis
from ._hiding import BackgroundBlur, Face, FaceHider, cover
from ._threads import get_num_threads, set_num_threads

__all__ = ["BackgroundBlur", "Face", "FaceHider", "GaussianBlur", "blur", "cover", "edges",
           "get_num_threads", "gradient", "set_num_threads", "sharpen", "variable_blur"]
__version__: str = _core.version

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=_core.forget_workers)


@_overload
def GaussianBlur(src: Image, ksize: _Sequence[int] | None, sigmaX: float | None,
                 dst: Image | None = None, sigmaY: float | None = 0, borderType: int | None = 4,
                 hint: int | None = 0, *, threads: int = 0) -> Image: ...


@_overload
def GaussianBlur(src: _opencv.Matrix, ksize: _Sequence[int] | None, sigmaX: float | None,
                 dst: _opencv.Matrix | None = None, sigmaY: float | None = 0,
                 borderType: int | None = 4, hint: int | None = 0, *, threads: int = 0) -> _Any: ...


def GaussianBlur(src: _opencv.Matrix, ksize: _Sequence[int] | None, sigmaX: float | None,
                 dst: _opencv.Matrix | None = None, sigmaY: float | None = 0,
                 borderType: int | None = 4, hint: int | None = 0, *, threads: int = 0) -> _Any:
    """Replace cv2.GaussianBlur, with the same arguments and the same rules for ksize and sigma.

    src: an array or a cv2.UMat. The result is a cv2.UMat if src or dst is one.
    ksize: (width, height). (0, 0), or at least the size that OpenCV derives from sigma, means the
        whole Gaussian; a smaller one cuts it.
    dst: where to write. As in cv2, one of another size or dtype is passed over.
    borderType: one of cv2's, or 8 for "normalize".
    hint: accepted and ignored.
    threads: how many to use; 0 for get_num_threads(), but no more than cv2.getNumThreads() if cv2
        is already imported.
    """
    # A small image takes less time to blur than its arguments take to check in Python.
    if type(src) is _ndarray:
        out = _empty(src.shape, src.dtype) if dst is None else dst
        count = threads
        if threads == 0:
            count = 1 if src.size < _threads.FEWEST_SAMPLES else _threads.within_cv2()
        if type(out) is _ndarray and _core.try_gaussian_blur(src, out, ksize, sigmaX, sigmaY,
                                                             borderType, count):
            return out
    return _opencv.gaussian_blur(src, ksize, sigmaX, dst, sigmaY, borderType, threads)


def blur(src: ImageLike, sigma: Sigma, *, angle: float = 0, method: Method = "auto",
         degree: int = 3, border: Border = "reflect101", straight_alpha: bool | None = None,
         mask: ImageLike | None = None, channel_axis: ChannelAxis = ..., dst: Image | None = None,
         threads: int = 0) -> Image:
    """Return the Gaussian blur of src, in its shape and type; bool gives float32.

    sigma: in pixels, 0 to 10000; a number, or (x, y). 0 leaves an axis alone.
    angle: rotates the x axis of the kernel, in degrees, counter-clockwise on screen.
    method: "auto" (within one 8-bit level), "binomial", "direct", "downsample" or "recursive".
    degree: of the binomial method, 1 to 8.
    border: "constant" (zero), "replicate", "reflect", "reflect101", "wrap" or "normalize".
    straight_alpha: the last channel is alpha, and weights the others. By default it is so only in a
        Pillow image of the mode RGBA or LA.
    mask: bool, uint8 (0 to 255, or only 0 and 1) or float (0 to 1). Only its pixels are read and
        changed. A batch takes one for all images, or one each.
    channel_axis: None if there are no channels. Left out, it is the last of three or more axes.
        Rows and columns are the last two of the others, and any before them are a batch.
    dst: where to write, with the shape and dtype of the result. It may be src.
    threads: how many to use; 0 for get_num_threads().
    """
    straight_alpha = _pillow.has_straight_alpha(src, straight_alpha)
    call = _call.Call(src, channel_axis, straight_alpha)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    weights = call.mask(mask)
    out = call.destination(dst)
    _core.blur(call.source, out.packed, params, weights, _threads.count(threads, call.source.size))
    return call.finish(out)


def variable_blur(src: ImageLike, sigmas: ImageLike, *, scale: float = 1,
                  border: Border = "reflect101", straight_alpha: bool | None = None,
                  channel_axis: ChannelAxis = ..., dst: Image | None = None,
                  threads: int = 0) -> Image:
    """Return src blurred with a sigma for each pixel, which is scale * sigmas, 0 to 10000.

    sigmas has the shape of a mask. A pixel counts by min(sigma, 1), so one with a sigma of 0 stays
    as it is, and does not bleed into others. The other arguments are those of blur().
    """
    straight_alpha = _pillow.has_straight_alpha(src, straight_alpha)
    call = _call.Call(src, channel_axis, straight_alpha)
    maps = call.sigmas(sigmas)
    out = call.destination(dst)
    _core.variable_blur(call.source, out.packed, maps, _arguments.real("scale", scale),
                        _arguments.border_number(border), straight_alpha,
                        _threads.count(threads, call.source.size))
    return call.finish(out)


def sharpen(src: ImageLike, sigma: Sigma, *, amount: float = 1, threshold: float = 0,
            denoise: float = 0, overshoot: float | None = None, angle: float = 0,
            method: Method = "auto", degree: int = 3, border: Border = "reflect101",
            straight_alpha: bool | None = None, mask: ImageLike | None = None,
            channel_axis: ChannelAxis = ..., dst: Image | None = None, threads: int = 0) -> Image:
    """Return src - denoise * d + amount * sign(d) * max(|d| - threshold, 0), saturated.

    d is src minus its unrounded blur. amount and threshold (in the image's own units) are 0 or
    more, and denoise is 0 to 1. With overshoot (in the same units), each sample stays within that
    distance of the range of the 3x3 pixels around it, whether the mask picks them or not. The other
    arguments are those of blur().
    """
    straight_alpha = _pillow.has_straight_alpha(src, straight_alpha)
    call = _call.Call(src, channel_axis, straight_alpha)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    weights = call.mask(mask)
    limit = _inf if overshoot is None else _arguments.real("overshoot", overshoot)
    # Wide integers go through floats, and rounding those must not cross the limit.
    if call.has_integers and 0 < limit < _inf:
        limit //= 1
    bounds = None
    # The core's own limit would count the hidden values among a pixel's neighbours.
    if call.hidden is not None and 0 <= limit < _inf:
        bounds, limit = _masked.bounds_around(call.source, call.hidden, limit), _inf
    out = call.destination(dst)
    _core.sharpen(call.source, out.packed, params, _arguments.real("amount", amount),
                  _arguments.real("threshold", threshold), _arguments.real("denoise", denoise),
                  limit, weights, _threads.count(threads, call.source.size))
    if bounds is not None:
        out.packed[...] = out.packed.clip(*bounds)
    return call.finish(out)


def edges(src: ImageLike, sigma: Sigma, *, gain: float = 1, mode: EdgeMode = "color",
          angle: float = 0, method: Method = "auto", degree: int = 3, border: Border = "reflect101",
          straight_alpha: bool | None = None, channel_axis: ChannelAxis = ...,
          dst: Image | None = None, threads: int = 0) -> Image:
    """Return the gradient's magnitude, in which a step edge of height h peaks at gain * h.

    mode "color" gives the root mean square over the colour channels, and "luma" the edges of the
    brightness of a grey, BGR, BGRA or Pillow image, both without the axis of channels. "channels"
    gives the shape of src. The other arguments are those of blur().
    """
    straight_alpha = _pillow.has_straight_alpha(src, straight_alpha)
    mixes = mode != "channels"
    _arguments.edge_mode(mode)
    if mixes:
        src, mode = _pillow.for_mixed_edges(src, mode)
    call = _call.Call(src, channel_axis, straight_alpha, mixes)
    channels = call.source.shape[-1]
    if mode == "luma" and channels not in (1, 3, 4):
        raise ValueError(f"src has {channels} channels, but luma edges need 1, 3 or 4")
    mode_number = _arguments.edge_mode("color" if mixes and channels == 1 else mode)

    def run(source: Image, alpha: bool, out: Image) -> None:
        _core.edges(source, out, _arguments.params(sigma, angle, method, degree, border, alpha),
                    _arguments.real("gain", gain), mode_number,
                    _threads.count(threads, source.size))

    colors = None if not mixes else 3 if channels == 4 else channels
    return call.differences(run, [call.destination(dst, has_channels=not mixes)], border, colors)[0]


def gradient(src: ImageLike, sigma: Sigma, *, angle: float = 0, method: Method = "auto",
             degree: int = 3, border: Border = "reflect101", straight_alpha: bool | None = None,
             channel_axis: ChannelAxis = ..., dst: tuple[Image, Image] | None = None,
             threads: int = 0) -> tuple[Image, Image]:
    """Return (dx, dy), the central differences of the unrounded blur.

    They have the shape of src, as float32, or as float64 if src has that or integers of 32 bits or
    more. dst is a pair of such arrays. The other arguments are those of blur().
    """
    straight_alpha = _pillow.has_straight_alpha(src, straight_alpha)
    call = _call.Call(src, channel_axis, straight_alpha)
    given = (None, None) if dst is None else _arguments.pair("dst", dst, "(dx, dy)")
    if given[0] is not None and given[0] is given[1]:
        raise ValueError("dx and dy are the same image, but must be two")
    depth = "d" if call.source.dtype.char == "d" else "f"

    def run(source: Image, alpha: bool, dx: Image, dy: Image) -> None:
        params = _arguments.params(sigma, angle, method, degree, border, alpha)
        _core.gradient(source, dx, dy, params, _threads.count(threads, source.size))

    dx, dy = call.differences(run, [call.destination(array, depth) for array in given], border)
    return dx, dy
