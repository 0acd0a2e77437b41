"""Compares xbinomialfaces with deface, on photographs and clips. tests/bench/faces runs it.

Faces are model-labelled by CenterFace, which is deface's detector and not ours, on every frame at
its full size. They count from a width of 10 pixels in a photograph, and of 16 in a clip. A face is
bare if an eye, the nose or a corner of the mouth is in the frame and not fully covered. What is
covered outside every box of CenterFace, doubled each way, is needless.
"""

import argparse
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from deface.centerface import CenterFace
from deface.deface import anonymize_frame

PAINT = "xbinomialfaces mode=fill fill-color=0xffff01fe"
PAINT_IN_RGB = (255, 1, 254)
DEFACE_THRESHOLD = 0.2


class Video(NamedTuple):
    frames: np.ndarray  # They are in RGBx, and mapped from `file`.
    rate: int
    file: Path


def decoded(path: Path, file: Path) -> Video:
    """Decodes a clip into `file`. A photograph becomes a video of one frame."""
    capture = cv2.VideoCapture(str(path))
    shape: tuple[int, ...] = ()
    with file.open("wb") as raw:
        while (frame := capture.read()[1]) is not None:
            shape = frame.shape[:2]
            raw.write(cv2.cvtColor(frame, cv2.COLOR_BGR2RGBA).tobytes())
    if not shape:
        raise SystemExit(f"{path} cannot be read")
    frames = np.memmap(file, np.uint8, "r").reshape(-1, *shape, 4)
    return Video(frames, round(capture.get(cv2.CAP_PROP_FPS)), file)


def covered_by_us(video: Video, live: bool) -> Iterator[np.ndarray]:
    """Runs the element to its end first, so that labelling does not starve a live element."""
    _, height, width, _ = video.frames.shape
    output = video.file.with_name("painted")
    subprocess.run(["gst-launch-1.0", "-q", "filesrc", f"location={video.file}",
                    *(f"! rawvideoparse format=rgbx width={width} height={height} "
                      f"framerate={video.rate}/1 ! identity sync={live} ! {PAINT} "
                      "! filesink").split(), f"location={output}"], check=True)
    for frame in np.memmap(output, np.uint8, "r").reshape(video.frames.shape):
        yield (frame[..., :3] == PAINT_IN_RGB).all(2)


def covered_by_deface(boxes: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Finds what deface covers by having it blur a checkerboard, which changes every pixel."""
    board = (np.indices((*shape[:2], 3))[:2].sum(0) % 2 * 255).astype(np.uint8)
    blurred = board.copy()
    anonymize_frame(boxes, blurred, mask_scale=1.3, replacewith="blur", ellipse=True,
                    draw_scores=False, replaceimg=None, mosaicsize=20)
    return np.asarray((blurred != board).any(2))


def has_bare(faces: list[np.ndarray], covered: np.ndarray) -> bool:
    height, width = covered.shape
    return any(0 <= x < width and 0 <= y < height and not covered[int(y), int(x)]
               for face in faces for x, y in face)


def needless_share(covered: np.ndarray, boxes: np.ndarray) -> float:
    needless = covered.copy()
    for left, top, right, bottom, _ in boxes:
        across, down = (right - left) / 2, (bottom - top) / 2
        needless[max(int(top - down), 0):int(bottom + down),
                 max(int(left - across), 0):int(right + across)] = False
    return float(needless.mean())


def report(video: Video, centerface: CenterFace, live: bool) -> str:
    narrowest = 10 if len(video.frames) == 1 else 16
    rows = []
    for frame, ours in zip(video.frames, covered_by_us(video, live), strict=True):
        boxes, points = centerface(np.ascontiguousarray(frame[..., :3]), DEFACE_THRESHOLD)
        faces = [features.reshape(5, 2) for box, features in zip(boxes, points)
                 if box[4] >= 0.5 and box[2] - box[0] >= narrowest]
        theirs = covered_by_deface(boxes, ours.shape)
        bare = [sum(has_bare([face], covered) for face in faces) for covered in (ours, theirs)]
        rows.append([len(faces), *bare, ours.mean(), theirs.mean(), needless_share(ours, boxes)])
    counts, shares = np.sum(rows, 0)[:3], np.mean(rows, 0)[3:]
    return " | ".join([str(len(rows)), *(f"{count:.0f}" for count in counts),
                       *(f"{100 * share:.1f} %" for share in shares)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--live", action="store_true", help="play each clip as a camera would")
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    centerface = CenterFace(backend="onnxrt")
    print("File | Frames | Faces | Bare | under deface | Covered | by deface | Needless")
    for path in arguments.files:
        with tempfile.TemporaryDirectory() as folder:
            video = decoded(path, Path(folder, "decoded"))
            print(path.name, "|", report(video, centerface, arguments.live), flush=True)


if __name__ == "__main__":
    main()
