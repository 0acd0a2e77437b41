"""Leaves the hidden values of a numpy.ma array out of a filter, and keeps them hidden.

Arrays here end in the axes (rows, columns, channels), unless they are the user's own.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Image


def is_masked(value: object) -> bool:
    # Plain arrays come first, since NumPy 2 imports numpy.ma only when it is named.
    return (type(value) is not np.ndarray and isinstance(value, np.ndarray)
            and hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray))


def hidden_in(value: Any) -> Image | None:
    """Return a copy of a masked array's mask, or None if nothing is hidden."""
    return np.array(value.mask) if is_masked(value) and value.mask.any() else None


def check_destination(dst: object) -> None:
    if dst is not None and not is_masked(dst):
        raise TypeError("src is a masked array with hidden values, so dst must be one too")


def hide(result: Any, hidden: Image | None, src: Any) -> Image:
    """Return the result with `hidden` as its mask. A plain array is wrapped in a masked one."""
    mask = False if hidden is None else hidden
    if not is_masked(result):
        fill = src.fill_value if result.dtype == src.dtype else None
        result = np.ma.MaskedArray(result, mask, fill_value=fill)  # type: ignore[no-untyped-call]
    else:
        result.unshare_mask().mask = mask
    masked: Image = result
    return masked


def with_alpha(images: Image, hidden: Image) -> Image:
    """Return floats with one more channel: a straight alpha that is zero where a pixel is hidden.

    A hidden pixel is NaN, which alpha keeps out of its neighbours. It shows only in the differences
    that have no visible pixel to go by.
    """
    depth = "d" if images.dtype.char == "d" else "f"
    pixels = np.concatenate([np.where(hidden, np.nan, images), ~hidden], axis=-1)
    return np.ascontiguousarray(pixels, depth)


def bounds_around(images: Image, hidden: Image, overshoot: float) -> tuple[Image, Image]:
    """Return (min - overshoot, max + overshoot), over the visible ones of each 3x3 pixels."""
    margins = [(0, 0)] * (images.ndim - 3) + [(1, 1), (1, 1), (0, 0)]
    padded = np.pad(np.where(hidden, np.nan, images.astype(float)), margins, "edge")
    rows, columns = images.shape[-3:-1]
    lowest = highest = images
    for y, x in np.ndindex(3, 3):
        shifted = padded[..., y:y + rows, x:x + columns, :]
        lowest, highest = np.fmin(lowest, shifted), np.fmax(highest, shifted)
    return lowest - overshoot, highest + overshoot


def weighted_blur(blur: Callable[[Image], Image], image: Image, hidden: Image, dst: Image,
                  counts_border: bool) -> None:
    """Leave hidden values out of a linear filter that takes no mask.

        dst = blur(visible * image) / blur(visible)

    With `counts_border`, the pixels of a border of zeros count as visible.
    """
    weights = blur((~hidden).astype(float))
    if counts_border:
        weights += 1 - blur(np.ones(image.shape))
    result = image.astype(float)
    np.divide(blur(np.where(hidden, 0, result)), weights, out=result, where=~hidden)
    _arrays.unpack(result, dst)
