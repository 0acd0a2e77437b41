"""The arrays of one call, from the user's to the core's and back."""

import warnings

import numpy as np

from . import _arrays
from ._arrays import Image, ImageLike
from ._axes import Axes, ChannelAxis


def _weights(mask: Image) -> Image:
    """As bytes from 0 to 255, or floats from 0 to 1."""
    if mask.dtype.kind == "f" or mask.size == 0:
        return mask
    if mask.dtype.kind == "b":
        return mask * np.uint8(255)
    largest = mask.max()
    is_bytes = mask.dtype.char == "B"
    if not is_bytes and (mask.min() < 0 or largest > 255):
        raise ValueError(f"mask has values from {mask.min()} to {largest}, "
                         "but an integer mask must be 0 to 255")
    if not is_bytes and largest == 1:
        return (mask > 0) * np.uint8(255)
    # Few weights are wider than bytes, but most labels are.
    if 0 < largest <= (1 if is_bytes else 31):
        warnings.warn(f"mask goes up to {largest} of 255, so it selects next to nothing. "
                      "To select all that is not zero, give mask > 0", stacklevel=4)
    return mask.astype(np.uint8, copy=False)


def _coincide(one: Image, other: Image) -> bool:
    return (one.ctypes.data, one.strides) == (other.ctypes.data, other.strides)


class Destination:
    """The array that a call returns, and the packed one that the core writes for it."""

    def __init__(self, array: Image, images: Image, via_copy: bool = False) -> None:
        self._array = array
        self._images = images
        direct = not via_copy and _arrays.is_packed(images)
        self.packed = images if direct else np.empty(images.shape, _arrays.depth_of(images))

    def finish(self) -> Image:
        if self.packed is not self._images:
            _arrays.unpack(self.packed, self._images)
        return self._array


class Call:
    def __init__(self, src: ImageLike, channel_axis: ChannelAxis, mixes_channels: bool) -> None:
        self._array = _arrays.as_array("src", src)
        self._axes = Axes(self._array.shape, channel_axis, mixes_channels)
        self._images = self._axes.images(self._array)
        self._has_map = False
        self.source = _arrays.packed(self._images)
        self.has_integers = self._array.dtype.kind in "iu"

    def mask(self, given: ImageLike | None) -> Image | None:
        if given is None:
            return None
        return self.map("mask", _weights(_arrays.as_array("mask", given)))

    def map(self, name: str, given: ImageLike) -> Image:
        """One for each image. It must be asked for before the destination."""
        self._has_map = True
        maps = _arrays.packed(self._axes.maps(name, _arrays.as_array(name, given)))
        batch = self.source.shape[:-3]
        return np.broadcast_to(maps, batch + maps.shape[-3:]) if batch else maps

    def destination(self, given: Image | None, dtype: str = "",
                    has_channels: bool = True) -> Destination:
        shape = self._array.shape if has_channels else self._axes.without_channels
        array = _arrays.destination(given, shape, dtype or self._array.dtype.char.replace("?", "f"))
        images = self._axes.images(np.asarray(array))
        # The core protects one image at a time: from a map with a bad value, and from overlaps.
        via_copy = given is not None and self.source.ndim > 3 and (
            self._has_map
            or (np.may_share_memory(images, self.source) and not _coincide(images, self.source)))
        return Destination(array, images, via_copy)

    def finish(self, out: Destination) -> Image:
        """Restores the 64-bit integers that the filter left alone, which a float64 may round."""
        if not self.has_integers or self._array.itemsize < 8:
            return out.finish()
        same = out.packed == self.source
        kept = self._images[same]
        result = out.finish()
        self._axes.images(np.asarray(result))[same] = kept
        return result
