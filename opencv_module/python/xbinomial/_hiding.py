"""Covers boxes, hides faces and blurs backgrounds, with the pixels of the GStreamer elements."""

import threading
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _arguments, _arrays, _call, _core, _masked, _pillow, _threads
from ._arguments import Alpha, CoverMode, ModelPath, Order
from ._arrays import Image, ImageLike
from ._axes import ChannelAxis


class Face(NamedTuple):
    """A face's box, in whole pixels within the image, and how sure the network was, from 0 to 1.

    id counts from 1. In a video, a face keeps its id for as long as it is followed.
    """

    id: int
    x: int
    y: int
    width: int
    height: int
    score: float


def _boxes(given: Any) -> list[list[float]]:
    if isinstance(given, (str, bytes)) or not isinstance(given, Iterable):
        raise TypeError(f"boxes is {given!r}, but must be a sequence of (x, y, width, height)")
    boxes = [box[1:5] if isinstance(box, Face) else box for box in given]
    for index, box in enumerate(boxes):
        if isinstance(box, (str, bytes, dict)) or not hasattr(box, "__len__") or len(box) != 4:
            raise ValueError(f"box {index} is {box!r}, but must be (x, y, width, height)")
    return [[_arguments.real(f"a number of box {index}", number) for number in box]
            for index, box in enumerate(boxes)]


def _alpha(src: Any, channels: int, straight_alpha: bool | None = None) -> Alpha:
    if _pillow.has_straight_alpha(src, straight_alpha):
        return Alpha.STRAIGHT if channels > 1 else Alpha.NONE
    if _pillow.is_image(src):
        # Like an alpha, the padding of RGBX and the black ink of CMYK are full in a black pixel.
        return Alpha.PREMULTIPLIED if channels in (2, 4) else Alpha.NONE
    return Alpha.STRAIGHT if channels == 4 and straight_alpha is None else Alpha.NONE


def cover(image: ImageLike, boxes: Iterable[Sequence[float]] | Image, mode: CoverMode = "blur", *,
          straight_alpha: bool | None = None, channel_axis: ChannelAxis = ...,
          dst: Image | None = None, threads: int = 0) -> Image:
    """Return the image with each box hidden, as strongly as its size asks.

    boxes: (x, y, width, height) in pixels, or Faces. They serve every image of a batch.
    mode: "blur", with a sigma of a fifth of the box's longer side and at least 4; "pixelate", with
        squares of that side; or "fill", with opaque black.
    straight_alpha: by default, the fourth of an array's four channels is straight alpha.
    The other arguments are those of blur().
    """
    checked, number = _boxes(boxes), _arguments.cover_mode(mode)
    if mode == "fill":
        _pillow.refuse_modes(image, ("YCbCr",), "mode='fill'")
    call = _call.Call(image, channel_axis, False, mixes_channels=_masked.hidden_in(image) is None)
    out = call.destination(dst)
    count = _threads.count(threads, call.source.size)
    if call.hidden is None:
        alpha = _alpha(image, call.source.shape[-1], straight_alpha)
        _core.cover(call.source, out.packed, checked, number, alpha, count)
        return call.finish(out)
    if straight_alpha:
        raise ValueError("image is a masked array, which cannot be covered with straight_alpha")
    for channel in range(call.source.shape[-1]):
        plane = call.source[..., channel, None]
        weighted = _masked.with_alpha(plane, call.hidden)
        _core.cover(weighted, weighted, checked, number, Alpha.STRAIGHT, count)
        _arrays.unpack(np.where(call.hidden, plane, weighted[..., :1]),
                       out.packed[..., channel, None])
    return call.finish(out)


def _network(name: str, path: ModelPath, threads: int,
             beside: ModelPath = None) -> Callable[[bytes, Sequence[int]], list[bytes]]:
    from ._onnx import Network
    return Network(name, path, threads, beside)


def _input_image(image: ImageLike, time: float | None, order: Order,
                 channel_axis: ChannelAxis) -> tuple[_call.Call, _core.InputImage]:
    _pillow.refuse_modes(image, ("CMYK", "YCbCr"), "a network")
    call = _call.Call(image, channel_axis, False, mixes_channels=True)
    if call.hidden is not None:
        raise ValueError("image is a masked array, but a network cannot leave hidden values out: "
                         "give image.filled(...)")
    if call.source.ndim > 3:
        raise ValueError("image is a batch, but must be one image: give them one by one")
    is_rgb = _arguments.is_rgb(order) or _pillow.is_image(image)
    return call, _core.InputImage(call.source, _alpha(image, call.source.shape[-1]), is_rgb,
                                  _pillow.orientation(image),
                                  None if time is None else _arguments.real("time", time))


class _Runner:
    """The base of FaceHider and BackgroundBlur. Calls from several threads run one at a time."""

    _native: _core.FaceHider | _core.BackgroundBlur

    def __init__(self, order: Order, threads: int) -> None:
        _arguments.is_rgb(order)
        self._order = order
        self._threads = _threads.count(threads, _threads.FEWEST_SAMPLES)
        self._lock = threading.Lock()

    def apply(self, image: ImageLike, time: float | None = None, *, order: Order | None = None,
              channel_axis: ChannelAxis = ..., dst: Image | None = None) -> Image:
        """Return the filtered image, as an array of its shape and type.

        image: grey, colour, or colour and straight alpha. Floats are 0 to 1, or 0 to 255.
        time: in seconds, for a frame of this object's one video. None is for a photograph, of
            which nothing is remembered.
        order: "bgr" or "rgb", in place of the object's. A Pillow image tells its own.
        channel_axis, dst: as for blur().
        """
        call, held = _input_image(image, time, order or self._order, channel_axis)
        out = call.destination(dst)
        with self._lock:
            self._native.apply(held, out.packed, self._threads)
        return call.finish(out)


class FaceHider(_Runner):
    """Finds faces, and hides them as the GStreamer element xbinomialfaces does.

    model: YuNet's ONNX file. By default, the one that xbinomial-fetch-models has stored.
    threshold: the score that a new face needs, above 0 and at most 1.
    mode: "blur", "fill" or "pixelate".
    order: of an array's colours, "bgr" or "rgb".
    threads: how many to use; 0 for what get_num_threads() gives now.
    """

    _native: _core.FaceHider

    def __init__(self, model: ModelPath = None, threshold: float = _core.face_threshold,
                 mode: CoverMode = "blur", *, order: Order = "bgr", threads: int = 0) -> None:
        super().__init__(order, threads)
        settings = _arguments.real("threshold", threshold), _arguments.cover_mode(mode)
        self._native = _core.FaceHider(_network("faces", model, self._threads), *settings)

    def find(self, image: ImageLike, time: float | None = None, *, order: Order | None = None,
             channel_axis: ChannelAxis = ...) -> list[Face]:
        """Return the faces that apply() hides. The arguments are the same.

        In a video, they include those that were lost a moment ago and are still covered.
        """
        _, held = _input_image(image, time, order or self._order, channel_axis)
        with self._lock:
            return [Face(*face) for face in self._native.find(held)]


class BackgroundBlur(_Runner):
    """Blurs all but the people, as the GStreamer element xbinomialbackground does.

    model: the segmenter's ONNX file. By default, the one that xbinomial-fetch-models has stored.
    sigma: in pixels, 0 to 10000. By default, a fortieth of the image's longer side.
    face_model: YuNet's file, since a person counts by their face. By default, the one beside
        model, or else the one that xbinomial-fetch-models has stored.
    order, threads: as for FaceHider.
    """

    _native: _core.BackgroundBlur

    def __init__(self, model: ModelPath = None, sigma: float | None = None, *,
                 face_model: ModelPath = None, order: Order = "bgr", threads: int = 0) -> None:
        super().__init__(order, threads)
        sigma = None if sigma is None else _arguments.real("sigma", sigma)
        person = _network("background", model, self._threads)
        faces = _network("faces", face_model, self._threads, beside=model)
        self._native = _core.BackgroundBlur(person, faces, sigma)

    def mask(self, image: ImageLike, time: float | None = None, *, order: Order | None = None,
             channel_axis: ChannelAxis = ...) -> Image:
        """Return uint8 of the image's rows and columns, with 255 on people and 0 on the background.

        The arguments are those of apply().
        """
        call, held = _input_image(image, time, order or self._order, channel_axis)
        people = np.empty(call.source.shape[:2], np.uint8)
        with self._lock:
            self._native.mask(held, people, self._threads)
        return people
