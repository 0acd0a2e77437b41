"""Compares xbinomialfaces with deface, on the clips that are named. tests/bench/faces runs it.

Faces are model-labelled, by CenterFace (deface's detector) and by YuNet (ours), each on every
frame at its full size. A face is bare if an eye, the nose or a corner of the mouth is in the frame
and not covered. What is covered outside every CenterFace box, doubled each way, is needless.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
from deface.centerface import CenterFace
from deface.deface import anonymize_frame

PAINT = "xbinomialfaces mode=fill fill-color=0xffff01fe"
PAINT_IN_RGB = (255, 1, 254)


def frames_of(clip: Path, element: str = "identity") -> Iterator[np.ndarray]:
    capture = cv2.VideoCapture(str(clip))
    width, height = (int(capture.get(key))
                     for key in (cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT))
    line = (f"filesrc location={shlex.quote(str(clip))} ! decodebin ! videoconvert "
            f"! video/x-raw,format=RGBx ! {element} ! fdsink sync=false")
    with subprocess.Popen(["gst-launch-1.0", "-q", *shlex.split(line)],
                          stdout=subprocess.PIPE) as player:
        assert player.stdout
        while data := player.stdout.read(4 * width * height):
            yield np.frombuffer(data, np.uint8).reshape(height, width, 4)[..., :3].copy()
    assert player.returncode == 0


def yunet_features(network: cv2.dnn.Net, frame: np.ndarray) -> list[np.ndarray]:
    """Five points for each face that the network is sure of."""
    height, width = frame.shape[:2]
    padded = np.pad(frame[..., ::-1], ((0, -height % 32), (0, -width % 32), (0, 0)))
    network.setInput(cv2.dnn.blobFromImage(padded))
    strides = (8, 16, 32)
    outputs = network.forward([f"{kind}_{s}" for s in strides for kind in ("cls", "obj", "kps")])
    faces = []
    for stride, classes, objects, points in zip(strides, *(outputs[i::3] for i in range(3))):
        for cell in np.flatnonzero(classes * objects >= 0.8**2):
            row, column = divmod(cell, padded.shape[1] // stride)
            faces.append((points.reshape(-1, 5, 2)[cell] + (column, row)) * stride)
    return faces


def has_bare(faces: list[np.ndarray], covered: np.ndarray) -> bool:
    height, width = covered.shape
    return any(0 <= x < width and 0 <= y < height and not covered[int(y), int(x)]
               for face in faces for x, y in face)


def covered_by_deface(boxes: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Its blur changes every pixel of a checkerboard."""
    board = (np.indices(shape)[:2].sum(0) % 2 * 255).astype(np.uint8)
    blurred = board.copy()
    anonymize_frame(boxes, blurred, mask_scale=1.3, replacewith="blur", ellipse=True,
                    draw_scores=False, replaceimg=None, mosaicsize=20)
    return np.asarray((blurred != board).any(2))


def count(clip: Path) -> list[float]:
    """Frames; those bare under us and under deface, by each detector; the needless percentage."""
    centerface = CenterFace(backend="onnxrt")
    yunet = cv2.dnn.readNet(str(Path(os.environ["XBINOMIAL_MODELS"], "yunet_n_640_640.onnx")))
    rows = []
    for frame, painted in zip(frames_of(clip), frames_of(clip, PAINT), strict=True):
        boxes, points = centerface(frame, threshold=0.2)
        labels = ([p.reshape(5, 2) for box, p in zip(boxes, points) if box[4] >= 0.5],
                  yunet_features(yunet, frame))
        ours = (painted == PAINT_IN_RGB).all(2)
        theirs = covered_by_deface(boxes, frame.shape)
        needless = ours.copy()
        for left, top, right, bottom, _ in (box for box in boxes if box[4] >= 0.35):
            across, down = (right - left) / 2, (bottom - top) / 2
            needless[max(int(top - down), 0):int(bottom + down),
                     max(int(left - across), 0):int(right + across)] = False
        rows.append([1, *(has_bare(faces, covered) for covered in (ours, theirs)
                          for faces in labels), 100 * needless.mean()])
    totals = np.sum(rows, 0)
    return [*totals[:-1], totals[-1] / len(rows)]


def seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def playable(clip: Path, folder: str) -> Path:
    """GStreamer never gets to the end of a GIF, so that is converted first."""
    if clip.suffix.lower() != ".gif":
        return clip
    converted = Path(folder, "converted.mp4")
    subprocess.run(["ffmpeg", "-v", "error", "-i", clip, "-pix_fmt", "yuv420p", "-crf", "10",
                    converted], check=True)
    return converted


def main() -> None:
    print("clip, frames, bare by CenterFace and by YuNet: ours, deface's; needless %; seconds")
    for given in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as folder:
            clip = playable(given, folder)
            *counts, needless = count(clip)
            output = Path(folder, "hidden.mp4")
            ours, theirs = np.min([
                (seconds("xbinomial", "faces", clip, "--output", output, "--overwrite"),
                 seconds("deface", clip, "--output", output)) for _ in range(2)], 0)
        print(given.name, *map(int, counts), f"{needless:.1f} %", f"{ours:.1f} s",
              f"{theirs:.1f} s", f"{theirs / ours:.1f} times", flush=True)


if __name__ == "__main__":
    main()
