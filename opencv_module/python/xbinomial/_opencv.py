"""GaussianBlur for every argument that cv2 takes.

This module never imports cv2, but uses it if the program has.
"""

import sys
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from . import _arguments, _arrays, _axes, _call, _core, _masked, _threads
from ._arrays import Image


class UMat(Protocol):
    """Stands for cv2.UMat."""

    def get(self) -> Any: ...


# To cv2, a longer last axis is a third dimension.
_MOST_CHANNELS = 512

Matrix = Image | UMat | float | tuple[float, ...]


def _is_umat(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("cv2"), "UMat", ()))


def _as_matrix(array: Image) -> Image:
    """Return a view with rows and columns. A 1-D array is a column, but from OpenCV 5 on a row."""
    if array.ndim >= 2:
        return array
    major = getattr(sys.modules.get("cv2"), "__version__", "4").partition(".")[0]
    return array.reshape((-1, 1) if int(major) < 5 else (1, -1))


def _source(src: Any) -> Image:
    if _is_umat(src):
        src = src.get()
        if src is None:
            src = np.empty((0, 0))
    elif isinstance(src, (int, float)):
        src = np.array([[src], [0], [0], [0]], float)  # cv2 takes a number for a cv::Scalar.
    elif isinstance(src, tuple) and all(isinstance(item, (int, float)) for item in src):
        src = np.array(src, float)[:, None]
    elif not isinstance(src, np.ndarray):
        raise TypeError(f"src is {type(src).__name__}, but must be a NumPy array or a cv2.UMat")
    if src.size == 0:
        raise ValueError(f"src has the shape {src.shape}, but must not be empty "
                         "(in OpenCV's words, !_src.empty())")
    return _as_matrix(np.asarray(src))


def _image(src: Image) -> Image:
    if src.dtype.char not in _arrays.DEPTHS:
        raise TypeError(f"src has the dtype {src.dtype}, but must have uint8, uint16, int16, "
                        "float32 or float64, as in cv2. blur() takes the others")
    if src.ndim > 3:
        raise ValueError(f"src has the shape {src.shape}, but must have (rows, columns) or "
                         "(rows, columns, channels), as in cv2. blur() takes batches")
    if src.ndim == 3 and src.shape[2] > _MOST_CHANNELS and _axes.looks_like_planes(*src.shape):
        raise ValueError(f"src has the shape {src.shape}, but must have its channels last, as in "
                         "cv2. For channels first, give blur() channel_axis=0")
    return _arrays.packed(np.atleast_3d(src))


def _size(ksize: Sequence[int] | None) -> tuple[int, int]:
    sides = tuple(ksize) if isinstance(ksize, bytes) else (0, 0) if ksize is None else ksize
    width, height = (0 if side is None else _arguments.whole("ksize", side)
                     for side in _arguments.pair("ksize", sides, "(width, height)"))
    return width, height


def _only_copies(src: Image, width: int, height: int, border_type: int) -> bool:
    """Return whether cv2 only copies. It then takes any dtype, any dimensions and any border."""
    repeats = border_type & ~_arguments.CV_ISOLATED != 0
    return (src.dtype.kind in "biuf"
            and (width == 1 or (repeats and src.shape[1] == 1))
            and (height == 1 or (repeats and src.shape[0] == 1)))


def _usable(dst: object, src: Image) -> Image | None:
    """Return dst in the shape of src, if cv2 would write to it. To cv2, (h, w, 1) is (h, w)."""
    if not isinstance(dst, np.ndarray) or dst.dtype.char != src.dtype.char:
        return None
    if dst.shape == src.shape:
        return dst
    matrix = _as_matrix(np.asarray(dst))
    same = np.atleast_3d(matrix).shape == np.atleast_3d(src).shape
    return matrix.reshape(src.shape) if same else None


def gaussian_blur(src: Matrix, ksize: Sequence[int] | None, sigma_x: float | None,
                  dst: Matrix | None, sigma_y: float | None, border_type: int | None,
                  threads: int) -> Any:
    array = _source(src)
    # To cv2, None is an argument's default, or zero if it has none.
    width, height = _size(ksize)
    across = 0 if sigma_x is None else _arguments.real("sigmaX", sigma_x)
    down = 0 if sigma_y is None else _arguments.real("sigmaY", sigma_y)
    border_type = 4 if border_type is None else _arguments.whole("borderType", border_type)
    threads = _threads.count(threads, array.size, _threads.within_cv2)

    given = _usable(dst, array)
    hidden = _masked.hidden_in(src)
    if hidden is not None:
        _masked.check_destination(dst if given is not None or _is_umat(dst) else None)
    if _only_copies(array, width, height, border_type):
        result = _arrays.destination(given, array.shape, array.dtype.char)
        np.asarray(result)[...] = array
    else:
        image = _image(array)
        result = _arrays.destination(given, array.shape, array.dtype.char)
        out = _call.Destination(result, np.atleast_3d(np.asarray(result)))
        border = _arguments.cv_border(border_type)

        def blur(source: Image, into: Image) -> Image:
            _core.gaussian_blur(source, into, width, height, across, down, border, threads)
            return into

        if hidden is None:
            blur(image, out.packed)
        else:
            _masked.weighted_blur(lambda part: blur(_arrays.packed(part), np.empty(part.shape)),
                                  image, hidden.reshape(image.shape), out.packed,
                                  counts_border=border == _arguments.border_number("constant"))
        out.finish()

    if _is_umat(src) or _is_umat(dst):
        cv2 = sys.modules["cv2"]
        return cv2.copyTo(result, None, dst if _is_umat(dst) else cv2.UMat())
    # If src is 1-D, a dst that was written is returned itself, and not its view as a matrix.
    returned: Any = dst if given is not None and getattr(src, "ndim", 1) < 2 else result
    if not _masked.is_masked(src):
        return returned
    if _masked.is_masked(dst) and given is not None:
        returned = dst
    return _masked.hide(returned, None if hidden is None else hidden.reshape(returned.shape), src)
