"""Converts the arrays of one call from the user's to the core's, and back."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _arrays, _masked, _pillow
from ._arrays import Image, ImageLike
from ._axes import Axes, ChannelAxis


def _weights(given: Any) -> Image:
    """Return a mask as bytes, or as floats from 0 to 1.

    The core treats a mask of bytes that are all 0 or 1 as boolean.
    """
    mask = _arrays.as_array("mask", given)
    unknown = _masked.hidden_in(given)
    if unknown is not None:
        return _select_too(_weights(np.where(unknown, mask.dtype.type(0), mask)), unknown)
    if mask.dtype.kind == "f" or mask.dtype.char == "B" or mask.size == 0:
        return mask
    if mask.dtype.kind == "b":
        return mask * np.uint8(255)
    lowest, largest = mask.min(), mask.max()
    if lowest < 0 or largest > 255:
        raise ValueError(f"mask has values from {lowest} to {largest}, "
                         "but an integer mask must be 0 to 255")
    # An integer mask that is wider than bytes more often holds labels than weights.
    if 1 < largest < 128:
        raise ValueError(f"mask has {mask.dtype} values up to {largest}, which may be labels or "
                         "faint weights: give mask > 0 to select all labels, or mask / 255")
    return mask.astype(np.uint8)


def _select_too(weights: Image, more: Image) -> Image:
    full = 255 if weights.dtype.char == "B" and weights.max() > 1 else 1
    return np.where(more, weights.dtype.type(full), weights)


def _coincide(one: Image, other: Image) -> bool:
    return (one.ctypes.data, one.strides) == (other.ctypes.data, other.strides)


class Destination:
    """The array that a call returns, and the packed one that the core writes for it."""

    def __init__(self, array: Image, images: Image, via_copy: bool = False) -> None:
        self.array = array
        self.images = images
        direct = not via_copy and _arrays.is_packed(images)
        self.packed = images if direct else np.empty(images.shape, _arrays.depth_of(images))

    def finish(self) -> Image:
        if self.packed is not self.images:
            _arrays.unpack(self.packed, self.images)
        return self.array


class Call:
    def __init__(self, src: ImageLike, channel_axis: ChannelAxis, straight_alpha: bool,
                 mixes_channels: bool = False) -> None:
        self._src = src
        self._array = _arrays.as_array("src", src)
        self._straight_alpha = straight_alpha
        self._axes = Axes(self._array.shape, channel_axis, straight_alpha or mixes_channels)
        self._hidden_samples = _masked.hidden_in(src)
        # This has one flag for each pixel, if src is a masked array that hides any.
        self.hidden: Image | None = None
        if self._hidden_samples is not None:
            self.hidden = self._hidden_pixels(self._hidden_samples, mixes_channels)
        self._images = self._axes.images(self._array)
        self._has_map = False
        self.source = _arrays.packed(self._images)
        self.has_integers = self._array.dtype.kind in "iu"

    def _hidden_pixels(self, samples: Image, mixes_channels: bool) -> Image:
        hidden = self._axes.images(samples)
        if not mixes_channels and (hidden != hidden[..., :1]).any():
            if self._straight_alpha:
                raise ValueError("src is a masked array that hides only some channels of a pixel, "
                                 "but with straight_alpha must hide all or none")
            self._axes.separate_channels()
            hidden = self._axes.images(samples)
        return np.asarray(hidden.any(axis=-1, keepdims=True))

    def mask(self, given: ImageLike | None) -> Image | None:
        if given is None:
            return None if self.hidden is None else _arrays.packed(~self.hidden * np.uint8(255))
        _pillow.check_map("mask", given)
        return self._map("mask", _weights(given))

    def sigmas(self, given: ImageLike) -> Image:
        _pillow.check_map("sigmas", given)
        maps = self._map("sigmas", _arrays.as_array("sigmas", given))
        unknown = _masked.hidden_in(given)
        if unknown is not None and self._map("sigmas", unknown).any():
            raise ValueError("sigmas is a masked array that hides values where src does not, but "
                             "must have a sigma for each visible pixel: give sigmas.filled(...)")
        return maps

    def _map(self, name: str, array: Image) -> Image:
        """Return one map for each image, zero where src is hidden. Call it before destination()."""
        self._has_map = True
        maps = self._axes.maps(name, array)
        # The core refuses a map of another size, and names both.
        if self.hidden is not None and maps.shape[-3:] == self.hidden.shape[-3:]:
            maps = np.where(self.hidden, maps.dtype.type(0), maps)
        maps = _arrays.packed(maps)
        batch = self.source.shape[:-3]
        return np.broadcast_to(maps, batch + maps.shape[-3:]) if batch else maps

    def destination(self, given: Image | None, dtype: str = "",
                    has_channels: bool = True) -> Destination:
        shape = self._array.shape if has_channels else self._axes.without_channels
        array = _arrays.destination(given, shape, dtype or self._array.dtype.char.replace("?", "f"))
        if self.hidden is not None:
            _masked.check_destination(given)
        images = self._axes.images(np.asarray(array))
        # The core checks a map's values and handles overlaps for one image at a time. In a batch,
        # it could write some images before it fails, or overwrite a source that it has yet to read.
        via_copy = given is not None and self.source.ndim > 3 and (
            self._has_map
            or (np.may_share_memory(images, self.source) and not _coincide(images, self.source)))
        return Destination(array, images, via_copy)

    def finish(self, out: Destination) -> Image:
        """Return the result, with the 64-bit integers that the filter left alone restored.

        They are filtered as float64, which may round them.
        """
        if not self.has_integers or self._array.itemsize < 8:
            return self._as_given(out.finish(), self._hidden_samples)
        same = out.packed == self.source
        kept = self._images[same]
        result = out.finish()
        out.images[same] = kept
        return self._as_given(result, self._hidden_samples)

    def _as_given(self, result: Image, hidden: Image | None) -> Image:
        return _masked.hide(result, hidden, self._src) if _masked.is_masked(self._src) else result

    def differences(self, run: Callable[..., None], outs: list[Destination], border: str,
                    colors: int | None = None) -> list[Image]:
        """Compute edges or a gradient, by calling run(source, straight_alpha, *destinations).

        Of a source with hidden values, only the first `colors` channels count.
        """
        if self.hidden is None:
            run(self.source, self._straight_alpha, *(out.packed for out in outs))
            return [self._as_given(out.finish(), None) for out in outs]
        if self._straight_alpha or border == "constant":
            raise ValueError("src is a masked array, whose hidden values cannot be left out of "
                             "edges or a gradient with straight_alpha or border='constant'")
        source = _masked.with_alpha(self.source[..., :colors], self.hidden)
        shape = source.shape if colors is None else self.hidden.shape
        results = [np.empty(shape, source.dtype) for _ in outs]
        run(source, True, *results)
        return [self._hide_undefined(out, result[..., :out.images.shape[-1]], self.hidden)
                for out, result in zip(outs, results)]

    def _hide_undefined(self, out: Destination, result: Image, hidden: Image) -> Image:
        undefined = np.isnan(result) | hidden
        _arrays.unpack(np.where(undefined, 0, result), out.images)
        mask = np.empty(out.array.shape, bool)
        self._axes.images(mask)[...] = undefined
        return self._as_given(out.array, mask)
