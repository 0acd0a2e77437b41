"""Reads what a Pillow image says about its own pixels. This module never imports Pillow."""

import sys
from typing import Any

import numpy as np

from ._arguments import EdgeMode

_GREY = ("1", "L", "I", "F", "I;16", "I;16L", "I;16B", "I;16N")
_STRAIGHT = ("RGBA", "LA")
# In these modes, a weighted mean of two pixels' samples is a mean of their colours.
_FILTERED = (*_GREY, *_STRAIGHT, "RGB", "RGBX", "RGBa", "La", "CMYK", "YCbCr")
_ORIENTATION_TAG = 0x0112
# An orientation tells how to make an image upright: whether to transpose it, and then whether to
# mirror x and y. The keys are the values of the Exif tag.
_UPRIGHT = (False, False, False)
_ORIENTATIONS = {2: (False, True, False), 3: (False, True, True), 4: (False, False, True),
                 5: (True, False, False), 6: (True, True, False), 7: (True, True, True),
                 8: (True, False, True)}


def is_image(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("PIL.Image"), "Image", ()))


def check_mode(name: str, image: Any) -> None:
    if image.mode in ("P", "PA"):
        raise TypeError(f"{name} holds the indices of a palette, but must hold colours: "
                        "convert it to RGB, RGBA or L first")
    if image.mode not in _FILTERED:
        raise TypeError(f"{name} has the mode {image.mode}, whose samples cannot be averaged: "
                        "convert it to RGB first")


def refuse_modes(image: Any, modes: tuple[str, ...], purpose: str) -> None:
    if is_image(image) and image.mode in modes:
        raise TypeError(f"image has the mode {image.mode}: for {purpose}, convert it to RGB first")


def orientation(image: Any) -> tuple[bool, bool, bool]:
    """Return the orientation that the image's Exif tag gives.

    The pixels must have been read, since that rotates a TIFF upright and removes its tag.
    """
    tag = image.getexif().get(_ORIENTATION_TAG, 1) if is_image(image) else 1
    return _ORIENTATIONS.get(tag, _UPRIGHT)


def check_map(name: str, value: Any) -> None:
    """Refuse a mask or a map with colours or transparency.

    Either its brightness or its alpha could be meant, so the user must choose.
    """
    if is_image(value) and (value.mode not in _GREY or "transparency" in value.info):
        raise ValueError(f"{name} is a Pillow image of mode {value.mode} with colours or "
                         "transparency, but must have one channel of grey: give its "
                         "getchannel('A') if the alpha selects, or a bool array of what is painted")


def has_straight_alpha(src: Any, given: bool | None) -> bool:
    """Return what the user gave, or else what the image's mode says."""
    if given is not None or not is_image(src):
        return bool(given)
    if src.mode not in ("P", *_STRAIGHT) and "transparency" in src.info:
        raise ValueError("src has a transparent colour, which filtering would change: "
                         "convert it to RGBA first")
    return src.mode in _STRAIGHT


def for_mixed_edges(src: Any, mode: EdgeMode) -> tuple[Any, EdgeMode]:
    """Return the pixels and the mode with which the core computes these edges of one channel.

    The core takes grey, BGR or BGRA. The order of the colours matters only for "luma".
    """
    if not is_image(src) or src.mode not in _FILTERED or src.mode in _GREY:
        return src, mode
    if src.mode in ("LA", "La"):
        return (src if src.mode == "LA" else np.asarray(src)[..., 0]), "color"
    pixels = np.asarray(src.convert("RGB") if src.mode in ("CMYK", "YCbCr") else src)
    return (pixels[..., [2, 1, 0, 3][:pixels.shape[2]]] if mode == "luma" else pixels), mode
