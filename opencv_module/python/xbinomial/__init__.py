"""Gaussian blur, sharpening and edge detection whose cost does not grow with the radius.

Images are NumPy arrays of (rows, columns) or (rows, columns, channels), as uint8, uint16, int16,
float32 or float64. Any view works, and one whose rows hold packed pixels is not copied. Calls
release the GIL. A bad argument raises ValueError or TypeError, and leaves `dst` as it was.
"""

import os as _os
from collections.abc import Sequence as _Sequence

from . import _arguments, _arrays, _core
from ._arguments import Border, EdgeMode, Method, Sigma
from ._arrays import Image

__all__ = ["GaussianBlur", "blur", "edges", "gradient", "sharpen"]
__version__: str = _core.version

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=_core.forget_workers)


def GaussianBlur(src: Image, ksize: _Sequence[int] | None, sigmaX: float, dst: Image | None = None,
                 sigmaY: float = 0, borderType: int = 4) -> Image:
    """Replace cv2.GaussianBlur, with the same rules for ksize and sigma, on all cores.

    A ksize of (0, 0), or at least the one that OpenCV derives from sigma, means the whole
    Gaussian; a smaller one cuts it. borderType is one of cv2's, or 8 for "normalize". As in cv2,
    a dst of another shape or dtype is passed over, and a new array is returned.
    """
    image = _arrays.source(src)
    width, height = (0, 0) if ksize is None else _arguments.pair("ksize", ksize, "(width, height)")
    usable = _arrays.fits(dst, src.shape, image.dtype.char)
    out = _arrays.Destination(dst if usable else None, src.shape, image.dtype.char)
    _core.gaussian_blur(image, out.packed, _arguments.whole("ksize", width),
                        _arguments.whole("ksize", height), _arguments.real("sigmaX", sigmaX),
                        _arguments.real("sigmaY", sigmaY), _arguments.cv_border(borderType),
                        _arguments.thread_count(0))
    return out.finish()


def blur(src: Image, sigma: Sigma, *, angle: float = 0, method: Method = "auto", degree: int = 3,
         border: Border = "reflect101", straight_alpha: bool = False, mask: Image | None = None,
         dst: Image | None = None, threads: int = 0) -> Image:
    """Return the Gaussian blur of src.

    sigma: in pixels, 0 to 10000; a number, or (x, y). 0 leaves an axis alone.
    angle: turns the x axis of the kernel, in degrees, counter-clockwise on screen.
    method: "auto" (within one 8-bit level), "binomial", "direct", "downsample" or "recursive".
    degree: of the binomial method, 1 to 8.
    border: "constant" (zero), "replicate", "reflect", "reflect101", "wrap" or "normalize".
    straight_alpha: the last channel is alpha, and weights the others.
    mask: bool, uint8 (0 to 255) or float (0 to 1). Only its pixels are read and changed.
    dst: where to write, with the shape and dtype of the result. It may be src.
    threads: how many to use; 0 for all cores.
    """
    image = _arrays.source(src)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    out = _arrays.Destination(dst, src.shape, image.dtype.char)
    _core.blur(image, out.packed, params, _arrays.mask(mask), _arguments.thread_count(threads))
    return out.finish()


def sharpen(src: Image, sigma: Sigma, *, amount: float = 1, threshold: float = 0,
            denoise: float = 0, angle: float = 0, method: Method = "auto", degree: int = 3,
            border: Border = "reflect101", straight_alpha: bool = False, mask: Image | None = None,
            dst: Image | None = None, threads: int = 0) -> Image:
    """Return src - denoise * d + amount * sign(d) * max(|d| - threshold, 0), saturated.

    d is src minus its unrounded blur. amount and threshold (in the image's own units) are 0 or
    more, and denoise is 0 to 1. The other arguments are those of blur().
    """
    image = _arrays.source(src)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    out = _arrays.Destination(dst, src.shape, image.dtype.char)
    _core.sharpen(image, out.packed, params, _arguments.real("amount", amount),
                  _arguments.real("threshold", threshold), _arguments.real("denoise", denoise),
                  _arrays.mask(mask), _arguments.thread_count(threads))
    return out.finish()


def edges(src: Image, sigma: Sigma, *, gain: float = 1, mode: EdgeMode = "color", angle: float = 0,
          method: Method = "auto", degree: int = 3, border: Border = "reflect101",
          straight_alpha: bool = False, dst: Image | None = None, threads: int = 0) -> Image:
    """Return the gradient's magnitude, in which a step of height h peaks at gain * h.

    mode "color" gives (rows, columns), the root mean square over the colour channels; "luma" the
    same shape from the brightness of a grey, BGR or BGRA image; "channels" the shape of src.
    The other arguments are those of blur().
    """
    image = _arrays.source(src)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    mode_number = _arguments.edge_mode(mode)
    shape = src.shape if mode == "channels" else src.shape[:2]
    out = _arrays.Destination(dst, shape, image.dtype.char)
    _core.edges(image, out.packed, params, _arguments.real("gain", gain), mode_number,
                _arguments.thread_count(threads))
    return out.finish()


def gradient(src: Image, sigma: Sigma, *, angle: float = 0, method: Method = "auto",
             degree: int = 3, border: Border = "reflect101", straight_alpha: bool = False,
             dst: tuple[Image, Image] | None = None, threads: int = 0) -> tuple[Image, Image]:
    """Return (dx, dy), the central differences of the unrounded blur.

    They have the shape of src, as float32, or float64 for a float64 source. dst is a pair of such
    arrays. The other arguments are those of blur().
    """
    image = _arrays.source(src)
    params = _arguments.params(sigma, angle, method, degree, border, straight_alpha)
    given = (None, None) if dst is None else _arguments.pair("dst", dst, "(dx, dy)")
    depth = "d" if image.dtype.char == "d" else "f"
    dx, dy = (_arrays.Destination(array, src.shape, depth) for array in given)
    _core.gradient(image, dx.packed, dy.packed, params, _arguments.thread_count(threads))
    return dx.finish(), dy.finish()
