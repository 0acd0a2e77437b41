"""Converts arrays to what the core takes: rows of packed pixels in one of its depths.

An array is copied only if need be. A packed array ends in the axes (rows, columns, channels). Any
before those are a batch.
"""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _pillow

Image = NDArray[Any]


class _HasArray(Protocol):
    def __array__(self) -> Image: ...


class _HasInterface(Protocol):
    @property
    def __array_interface__(self) -> Any: ...


class _HasDlpack(Protocol):
    def __dlpack__(self) -> Any: ...


ImageLike = Image | _HasArray | _HasInterface | _HasDlpack

DEPTHS = "BHhfd"
# This maps each of NumPy's type letters to the depth in which it is filtered. The depth holds every
# value of the type, except that float64 rounds the largest 64-bit integers.
_DEPTH_OF = {**dict(zip(DEPTHS, DEPTHS)), "?": "f", "e": "f", "b": "h",
             **dict.fromkeys("iIlLqQ", "d")}
# These are DLPack's device numbers for main memory, plain or pinned for a GPU.
_HOST_DEVICES = (1, 3, 11)


def as_array(name: str, value: Any) -> Image:
    """Return a plain NumPy array of real numbers, which shares the value's memory if it can."""
    if not isinstance(value, np.ndarray):
        value = _imported(name, value)
    if value.dtype.char not in _DEPTH_OF:
        raise TypeError(f"{name} has the dtype {value.dtype}, but must have bool, an integer type, "
                        "float16, float32 or float64")
    return np.asarray(value)


def _imported(name: str, value: Any) -> Image:
    kind = type(value).__name__
    if hasattr(value, "__dlpack_device__") and value.__dlpack_device__()[0] not in _HOST_DEVICES:
        raise TypeError(f"{name} is a {kind} on another device, but must be on the CPU")
    if hasattr(value, "__array__") or hasattr(value, "__array_interface__"):
        if _pillow.is_image(value):
            _pillow.check_mode(name, value)
        return np.asarray(value)
    if hasattr(value, "__dlpack__") and hasattr(np, "from_dlpack"):
        return np.from_dlpack(value)
    raise TypeError(f"{name} is {kind}, but must be a NumPy array, or offer __array__ or DLPack")


def is_packed(images: Image) -> bool:
    rows, columns, channels = images.shape[-3:]
    down, across, deep = images.strides[-3:]
    pixel = channels * images.itemsize
    return (images.dtype.char in DEPTHS and images.dtype.isnative
            and (channels == 1 or deep == images.itemsize)
            and (columns == 1 or across == pixel)
            and (rows == 1 or abs(down) >= columns * pixel))


def depth_of(images: Image) -> str:
    return _DEPTH_OF[images.dtype.char]


def packed(images: Image) -> Image:
    return images if is_packed(images) else np.ascontiguousarray(images, depth_of(images))


def unpack(result: Image, into: Image) -> None:
    """Copy `result` to `into`, with rounding and saturation. This may change `result`."""
    if into.dtype.kind in "iu" and into.dtype.char != result.dtype.char:
        limits = np.iinfo(into.dtype)
        # The largest 64-bit integers would round up to a float beyond them.
        highest = limits.max if limits.bits < 64 else np.nextafter(float(limits.max), 0)
        np.clip(result, limits.min, highest, out=result)
        if result.dtype.kind == "f":
            np.rint(result, out=result)
    with np.errstate(over="ignore"):
        into[...] = result


def destination(given: Image | None, shape: tuple[int, ...], dtype: str) -> Image:
    """Return the user's dst after checking it, or a new array if there is none."""
    if given is None:
        return np.empty(shape, dtype)
    if not isinstance(given, np.ndarray):
        raise TypeError(f"dst is {type(given).__name__}, but must be a NumPy array")
    if given.dtype.char != dtype and given.dtype.newbyteorder("=") != dtype:
        raise TypeError(f"dst has the dtype {given.dtype}, but must have {np.dtype(dtype)}")
    if given.shape != shape:
        raise ValueError(f"dst has the shape {given.shape}, but must have {shape}")
    if not given.flags.writeable:
        raise ValueError("dst is read-only, but must be writable")
    return given
