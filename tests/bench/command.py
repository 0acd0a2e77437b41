"""Times the command beside deface and ffmpeg. tests/bench/command runs it.

The two contenders take turns, and each result is the median of their ratios. Faces are
model-labelled by CenterFace, which is deface's own detector. A face is bare if an eye, the nose or
a corner of the mouth is in the picture and not covered.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import cv2
import numpy as np
from deface.centerface import CenterFace

from faces import covered_by_deface, has_bare

TURNS = 3
PAINT = "--mode fill --fill-color 0xffff00ff"


def timed(command: str) -> tuple[float, float]:
    """Returns the command's wall-clock time and its processor time, in seconds."""
    def processors() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime
    start = time.perf_counter(), processors()
    subprocess.run(command.split(), check=True, capture_output=True, stdin=subprocess.DEVNULL)
    return time.perf_counter() - start[0], processors() - start[1]


def compare(name: str, ours: str, theirs: str) -> None:
    times = np.array([(timed(ours + " --overwrite"), timed(theirs)) for _ in range(TURNS)])
    own, other = np.median(times[..., 0], 0)
    clock, processors = np.median(times[:, 0] / times[:, 1], 0)
    print(f"{name}: {own:.1f} s, and {theirs.split()[0]} {other:.1f} s. That is {clock:.2f} of its "
          f"time, and {processors:.2f} of its processor time.", flush=True)


def frames_of(clip: str) -> Iterator[np.ndarray]:
    capture = cv2.VideoCapture(clip)
    while capture.grab():
        yield capture.retrieve()[1]


def count_bare(pictures: Iterable[np.ndarray], painted: Iterable[np.ndarray]) -> None:
    centerface = CenterFace(backend="onnxrt")
    counts = np.zeros(3, int)
    for picture, result in zip(pictures, painted, strict=True):
        boxes, points = centerface(picture[..., ::-1], threshold=0.2)
        ours = np.abs(result.astype(int) - (255, 0, 255)).max(2) < 80
        theirs = covered_by_deface(boxes, picture.shape)
        for face in points[boxes[:, 4] >= 0.5].reshape(-1, 5, 2):
            counts += 1, has_bare([face], ours), has_bare([face], theirs)
    print("  Of {} faces, we leave {} bare, and deface {}.".format(*counts), flush=True)


def scale(clip: Path, height: int, output: str) -> None:
    """Writes ten seconds at 30 frames a second, each of which is a new frame of the clip."""
    subprocess.run(["ffmpeg", "-v", "error", "-stream_loop", "-1", "-r", "30", "-i", clip, "-an",
                    "-frames:v", "300", "-s", f"{height * 16 // 9}x{height}", "-pix_fmt", "yuv420p",
                    "-preset", "fast", "-crf", "20", output], check=True)


def x264_settings(clip: str) -> dict[str, str]:
    """Returns the encoder's settings, which x264 writes into the stream."""
    found = re.search(rb"x264 - core .*? options: ([^\0]*)", Path(clip).read_bytes())
    assert found
    return dict(re.findall(r"(\w+)=(\S+)", found[1].decode()))


def time_faces_in_a_clip(clip: Path) -> None:
    scale(clip, 720, "720.mp4")
    compare("Faces at 720p", "xbinomial faces 720.mp4", "deface 720.mp4")
    timed(f"xbinomial faces 720.mp4 -o painted.mp4 {PAINT}")
    count_bare(frames_of("720.mp4"), frames_of("painted.mp4"))


def time_faces_in_photographs(folder: Path) -> None:
    shutil.copytree(folder, "photos", copy_function=shutil.copyfile)
    names = sorted(os.listdir("photos"))
    timed(f"xbinomial faces photos -o painted {PAINT}")
    # deface writes beside its inputs, where its next run would find the results.
    shutil.copytree("photos", "copies")
    compare(f"Faces in {len(names)} photographs", "xbinomial faces photos",
            "deface " + " ".join(f"copies/{name}" for name in names))
    count_bare(*([cv2.imread(f"{place}/{name}") for name in names]
                 for place in ("photos", "painted")))


def time_a_blur(clip: Path) -> None:
    scale(clip, 1080, "1080.mp4")
    ours = "xbinomial blur 1080.mp4 --sigma 10 -o blurred.mp4"
    timed(ours)
    used = x264_settings("blurred.mp4")
    theirs = (f"ffmpeg -y -i 1080.mp4 -preset veryfast -crf {used['crf']} -g {used['keyint']} "
              f"-maxrate {used['vbv_maxrate']}k -bufsize {used['vbv_bufsize']}k plain.mp4")
    compare("A blur at 1080p", ours, theirs)
    assert x264_settings("plain.mp4") == used, "the encoders' settings differ"
    # A blurred picture is cheaper to encode. Blurring only a small region has no such advantage.
    compare("A blur of one region at 1080p", ours + " --regions 40%,40%,20%,20%", theirs)


def main() -> None:
    clip, folder = (Path(name).resolve() for name in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        time_faces_in_a_clip(clip)
        time_faces_in_photographs(folder)
        time_a_blur(clip)


if __name__ == "__main__":
    main()
