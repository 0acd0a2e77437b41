"""NumPy arrays as the core takes them: rows of packed pixels, copied only if they are not."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]

_DEPTHS = "BHhfd"


def _with_channels(array: Image) -> Image:
    return array[:, :, None] if array.ndim == 2 else array


def _is_packed(array: Image) -> bool:
    rows, columns, channels = array.shape
    pixel = channels * array.itemsize
    return (array.dtype.isnative
            and (channels == 1 or array.strides[2] == array.itemsize)
            and (columns == 1 or array.strides[1] == pixel)
            and (rows == 1 or abs(array.strides[0]) >= columns * pixel))


def source(array: Image, name: str = "src") -> Image:
    """The array with three axes and a layout that the core reads."""
    if not isinstance(array, np.ndarray):
        raise TypeError(f"{name} is {type(array).__name__}, but must be a NumPy array")
    if array.dtype.char not in _DEPTHS:
        raise TypeError(f"{name} has the dtype {array.dtype}, but must have "
                        "uint8, uint16, int16, float32 or float64")
    if array.ndim not in (2, 3) or array.size == 0:
        raise ValueError(f"{name} has the shape {array.shape}, but must have (rows, columns) "
                         "or (rows, columns, channels), and not be empty")
    array = _with_channels(np.asarray(array))
    return array if _is_packed(array) else np.ascontiguousarray(array, array.dtype.char)


def mask(array: Image | None) -> Image | None:
    if array is None:
        return None
    if isinstance(array, np.ndarray) and array.dtype.char not in "Bfd":
        if array.dtype != bool:
            raise TypeError(f"mask has the dtype {array.dtype}, but must have "
                            "bool, uint8, float32 or float64")
        array = array * np.uint8(255)
    return source(array, "mask")


def warn_if_masked(src: object) -> None:
    """Warns the caller of the public function that calls this."""
    # Plain arrays come first, since NumPy 2 imports numpy.ma only when it is named.
    if type(src) is not np.ndarray and isinstance(src, np.ma.MaskedArray) and src.mask.any():
        warnings.warn("src is a masked array, but its hidden values are filtered like the rest and "
                      "leak into their neighbours. To leave them out, give blur() or sharpen() "
                      "mask=~src.mask, or mask=~src.mask.any(axis=2) if src has channels",
                      stacklevel=3)


def destination(given: Image | None, shape: tuple[int, ...], depth: str) -> Image:
    """The user's dst, checked, or a new array if there is none."""
    if given is None:
        return np.empty(shape, depth)
    if not isinstance(given, np.ndarray):
        raise TypeError(f"dst is {type(given).__name__}, but must be a NumPy array")
    if given.dtype.char != depth:
        raise TypeError(f"dst has the dtype {given.dtype}, but must have {np.dtype(depth)}")
    if given.shape != shape:
        raise ValueError(f"dst has the shape {given.shape}, but must have {shape}")
    if not given.flags.writeable:
        raise ValueError("dst is read-only, but must be writable")
    return given


class Destination:
    """The array that a call returns, and the packed one that the core writes for it."""

    def __init__(self, given: Image | None, shape: tuple[int, ...], depth: str) -> None:
        self._given = destination(given, shape, depth)
        self._view = _with_channels(np.asarray(self._given))
        self.packed = self._view if _is_packed(self._view) else np.empty(self._view.shape, depth)

    def finish(self) -> Image:
        if self.packed is not self._view:
            self._view[...] = self.packed
        return self._given
