"""What a Pillow image says about its own pixels. This never imports Pillow."""

import sys
from typing import Any

import numpy as np

from ._arguments import EdgeMode

_GREY = ("1", "L", "I", "F", "I;16", "I;16L", "I;16B", "I;16N")
_STRAIGHT = ("RGBA", "LA")
# In these, a weighted mean of two pixels' samples is a mean of their colours.
_FILTERED = (*_GREY, *_STRAIGHT, "RGB", "RGBX", "RGBa", "La", "CMYK", "YCbCr")


def is_image(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("PIL.Image"), "Image", ()))


def check_mode(name: str, image: Any) -> None:
    if image.mode in ("P", "PA"):
        raise TypeError(f"{name} holds the indices of a palette, but must hold colours: "
                        "convert it to RGB, RGBA or L first")
    if image.mode not in _FILTERED:
        raise TypeError(f"{name} has the mode {image.mode}, whose samples cannot be averaged: "
                        "convert it to RGB first")


def check_map(name: str, value: Any) -> None:
    """Paint can stand for its brightness or for its alpha, so the user must choose."""
    if is_image(value) and (value.mode not in _GREY or "transparency" in value.info):
        raise ValueError(f"{name} is a Pillow image of mode {value.mode} with colours or "
                         "transparency, but must have one channel of grey: give its "
                         "getchannel('A') if the alpha selects, or a bool array of what is painted")


def has_straight_alpha(src: Any, given: bool | None) -> bool:
    """The user's word, or else the image's."""
    if given is not None or not is_image(src):
        return bool(given)
    if src.mode not in ("P", *_STRAIGHT) and "transparency" in src.info:
        raise ValueError("src has a transparent colour, which filtering would change: "
                         "convert it to RGBA first")
    return src.mode in _STRAIGHT


def for_mixed_edges(src: Any, mode: EdgeMode) -> tuple[Any, EdgeMode]:
    """The pixels as grey, BGR or BGRA, and the mode of edges that means the same for those."""
    if not is_image(src) or src.mode not in _FILTERED or src.mode in _GREY:
        return src, mode
    if src.mode in ("LA", "La"):
        return (src if src.mode == "LA" else np.asarray(src)[..., 0]), "color"
    pixels = np.asarray(src.convert("RGB") if src.mode in ("CMYK", "YCbCr") else src)
    return (pixels[..., [2, 1, 0, 3][:pixels.shape[2]]] if mode == "luma" else pixels), mode
