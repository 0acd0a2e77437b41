"""Converts Python's arguments to what the core takes. The core checks the ranges of numbers."""

import enum
import operator
import os
from collections.abc import Sequence
from typing import Any, Literal, get_args

from . import _core

# Method, Border, EdgeMode and CoverMode list their names in the order of the core's enums.
Method = Literal["auto", "binomial", "direct", "downsample", "recursive"]
Border = Literal["constant", "replicate", "reflect", "reflect101", "wrap", "normalize"]
EdgeMode = Literal["color", "luma", "channels"]
CoverMode = Literal["blur", "fill", "pixelate"]
Order = Literal["bgr", "rgb"]
Sigma = float | Sequence[float]
ModelPath = str | os.PathLike[str] | None

_METHODS = get_args(Method)
_BORDERS = get_args(Border)
_EDGE_MODES = get_args(EdgeMode)
_CV_BORDERS = {0: "constant", 1: "replicate", 2: "reflect", 3: "wrap", 4: "reflect101",
               8: "normalize"}
CV_ISOLATED = 16


class Alpha(enum.IntEnum):
    NONE = 0
    STRAIGHT = 1
    PREMULTIPLIED = 2


def real(name: str, value: Any) -> float:
    try:
        if not isinstance(value, (str, bytes)):
            return float(value)
    except TypeError:
        pass
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None
    raise TypeError(f"{name} is {value!r}, but must be a number")


def whole(name: str, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}, but must be an integer") from None
    if not -2**31 <= number < 2**31:
        raise ValueError(f"{name} is {number}, which is too large")
    return number


def pair(name: str, value: Any, allowed: str) -> tuple[Any, Any]:
    if isinstance(value, (str, bytes)) or not hasattr(value, "__len__"):
        raise TypeError(f"{name} is {value!r}, but must be {allowed}")
    if len(value) != 2:
        raise ValueError(f"{name} has {len(value)} items, but must be {allowed}")
    return value[0], value[1]


def _choice(name: str, value: str, choices: tuple[str, ...]) -> int:
    if value not in choices:
        raise ValueError(f"{name} is {value!r}, but must be one of {', '.join(choices)}")
    return choices.index(value)


def edge_mode(mode: EdgeMode) -> int:
    return _choice("mode", mode, _EDGE_MODES)


def cover_mode(mode: CoverMode) -> int:
    return _choice("mode", mode, get_args(CoverMode))


def is_rgb(order: Order) -> bool:
    return _choice("order", order, get_args(Order)) == 1


def border_number(border: Border) -> int:
    return _choice("border", border, _BORDERS)


def cv_border(border_type: int) -> int:
    # An array has no parent, so it is always isolated.
    name = _CV_BORDERS.get(border_type & ~CV_ISOLATED)
    if name is None:
        allowed = ", ".join(f"{number} ({name})" for number, name in _CV_BORDERS.items())
        raise ValueError(f"borderType is {border_type}, but must be one of {allowed}")
    return _BORDERS.index(name)


def params(sigma: Sigma, angle: float, method: Method, degree: int, border: Border,
           straight_alpha: bool) -> _core.Params:
    single = not hasattr(sigma, "__len__") or getattr(sigma, "ndim", None) == 0
    x, y = (sigma, sigma) if single else pair("sigma", sigma, "a number or (x, y)")
    return _core.Params(real("sigma", x), real("sigma", y), real("angle", angle),
                        _choice("method", method, _METHODS), whole("degree", degree),
                        border_number(border), bool(straight_alpha))
