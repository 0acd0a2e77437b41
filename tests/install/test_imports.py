"""Errors stay errors in whatever order a Python program loads its libraries.

Each order runs in a child process, since the fault that this guards against is a crash.
"""

import itertools
import os
import subprocess
import sys

import pytest

LOAD = {
    "cv2": "import cv2",
    "scipy": "import scipy.ndimage",
    "pillow": "import PIL.Image",
    "gst": "import gi; gi.require_version('Gst', '1.0'); from gi.repository import Gst; "
           "Gst.init([])",
    "libgcc": "import ctypes; ctypes.CDLL('libgcc_s.so.1', ctypes.RTLD_GLOBAL)",
    "module": "import xbinomial",
    "opencv": f"import ctypes; user = ctypes.CDLL({os.environ['OPENCV_MODULE_USER']!r})",
}

ELEMENT = """
def error_of(properties, caps="width=64,height=48", spoil=lambda buffer: None):
    pipeline = Gst.parse_launch(f"videotestsrc num-buffers=2 ! video/x-raw,format=I420,{caps} "
                                f"! identity drop-allocation=true "
                                f"! xbinomial name=x {properties} ! fakesink")
    pad = pipeline.get_by_name("x").get_static_pad("sink")
    pad.add_probe(Gst.PadProbeType.BUFFER,
                  lambda _, info: spoil(info.get_buffer()) or Gst.PadProbeReturn.OK)
    pipeline.set_state(Gst.State.PLAYING)
    message = pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND,
                                                    Gst.MessageType.ERROR | Gst.MessageType.EOS)
    pipeline.set_state(Gst.State.NULL)
    return message.parse_error()[0].message

def error_of_model(path):
    pipeline = Gst.parse_launch(f"videotestsrc ! xbinomialfaces model={path} ! fakesink")
    assert pipeline.set_state(Gst.State.PLAYING) == Gst.StateChangeReturn.FAILURE
    message = pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR)
    pipeline.set_state(Gst.State.NULL)
    return message.parse_error()[0].message

assert "No such file" in error_of_model("none.onnx")
assert "not an ONNX file" in error_of_model(gi.__file__)

assert "wide" in error_of("regions=10,20,wide,40")

def give_an_impossible_stride(buffer):
    gi.require_version("GstVideo", "1.0")
    from gi.repository import GstVideo
    writable = buffer.mini_object.refcount
    buffer.mini_object.refcount = 1
    GstVideo.buffer_add_video_meta_full(buffer, 0, GstVideo.VideoFormat.I420, 64, 48, 3,
                                        [0, 3072, 3840, 0], [6400, 32, 32, 0])
    buffer.mini_object.refcount = writable

assert "stride" in error_of("", spoil=give_an_impossible_stride)

def leave_no_memory(buffer):
    import resource
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (100 << 20), -1))

assert "memory" in error_of("method=recursive sigma=900", "width=8000,height=8000", leave_no_memory)
"""

MODULE = """
import numpy
try:
    xbinomial.blur(numpy.zeros((9, 9), "B"), -1)
    raise AssertionError("no error")
except ValueError as error:
    assert "sigma" in str(error)
"""

OPENCV = "assert user.rejects_a_bad_sigma() == 1"


def run(order, code):
    script = "\n".join([*(LOAD[name] for name in order), code])
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True,
                            timeout=120)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("order", [
    ["gst"], ["cv2", "scipy", "pillow", "gst"],
    *(order for other in ("cv2", "scipy", "pillow", "module", "opencv")
      for order in itertools.permutations([other, "gst"]))], ids="-".join)
def test_element(order):
    run(order, ELEMENT)


@pytest.mark.parametrize("other", ["cv2", "scipy", "pillow"])
@pytest.mark.parametrize("places", list(itertools.permutations(range(3))), ids=str)
@pytest.mark.parametrize("ours, code", [("module", MODULE), ("opencv", OPENCV)],
                         ids=["module", "opencv"])
def test_modules(ours, code, other, places):
    order = [(other, "gst", ours)[place] for place in places]
    # In this order, any library that uses the shared C++ runtime crashes on an exception, OpenCV
    # included. So here the manual's cure is what is tested.
    run(["libgcc", *order] if order == [other, "gst", "opencv"] else order, code)
