"""Decides which of an array's axes are its batch, rows, columns and channels."""

from types import EllipsisType

import numpy as np

from . import _arguments
from ._arrays import Image

ChannelAxis = int | None | EllipsisType


def looks_like_planes(rows: int, columns: int, channels: int) -> bool:
    """Return whether the last two of these sides make a likelier image than the first two."""
    def oblong(one: int, other: int) -> float:
        return max(one, other) / min(one, other)
    return channels > 4 and (rows <= 4 or oblong(columns, channels) < oblong(rows, columns))


def _channel_axis(shape: tuple[int, ...], given: ChannelAxis) -> int | None:
    if given is None or (given is ... and len(shape) == 2):
        return None
    if isinstance(given, EllipsisType):
        if looks_like_planes(*shape[-3:]):
            raise ValueError(f"src has the shape {shape}, whose last axis looks like columns and "
                             "not like channels. Give channel_axis=-3 for channels first, "
                             "channel_axis=None for a stack of grey images, or channel_axis=-1 "
                             f"for {shape[-1]} channels")
        return len(shape) - 1
    axis = _arguments.whole("channel_axis", given)
    if len(shape) == 2 or not -len(shape) <= axis < len(shape):
        allowed = "None" if len(shape) == 2 else f"None, or {-len(shape)} to {len(shape) - 1}"
        raise ValueError(f"channel_axis is {axis}, but for the shape {shape} must be {allowed}")
    return axis % len(shape)


class Axes:
    """Gives views that end in (rows, columns, channels), of the arrays that go with one source."""

    def __init__(self, shape: tuple[int, ...], given: ChannelAxis, mixes_channels: bool) -> None:
        if len(shape) < 2 or 0 in shape:
            raise ValueError(f"src has the shape {shape}, but must have rows and columns, "
                             "and not be empty")
        self._shape = shape
        self._channels = axis = _channel_axis(shape, given)
        self.without_channels = shape if axis is None else shape[:axis] + shape[axis + 1:]
        # Planes that the filter does not mix are filtered where they lie, as a batch of grey
        # images.
        self._as_planes = axis is not None and axis < len(shape) - 1 and not mixes_channels

    def separate_channels(self) -> None:
        """Make each channel an image of its own, which can then have its own mask."""
        self._as_planes = True

    def images(self, array: Image) -> Image:
        """Return the view of an array that has the source's axes, or all but the channels."""
        if self._channels is None or array.ndim < len(self._shape):
            return array[..., None, :, :, None] if self._as_planes else array[..., None]
        if self._as_planes:
            return np.moveaxis(array, self._channels, -3)[..., None]
        return array if self._channels == array.ndim - 1 else np.moveaxis(array, self._channels, -1)

    def maps(self, name: str, array: Image) -> Image:
        """Return the view of a mask or a map of sigmas.

        The array holds one map for all images or one for each, with one channel or no such axis.
        """
        *batch, rows, columns = self.without_channels
        bare = array
        if self._channels is not None and array.ndim == len(self._shape):
            if array.shape[self._channels] != 1:
                raise ValueError(f"{name} has {array.shape[self._channels]} channels, "
                                 "but must have one")
            bare = array.squeeze(self._channels)
        elif array.shape[-3:] == (rows, columns, 1) and array.shape[-2:] != (rows, columns):
            bare = array[..., 0]
        if not 2 <= bare.ndim <= len(batch) + 2 or any(
                side not in (1, count) for side, count in zip(bare.shape[-3::-1], batch[::-1])):
            allowed = {(rows, columns): None, self.without_channels: None}
            raise ValueError(f"{name} has the shape {array.shape}, but must have "
                             + " or ".join(map(str, allowed)))
        return self.images(bare)
