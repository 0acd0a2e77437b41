"""Counts what xbinomialbackground blurs of people, and what it leaves sharp of text.

tests/bench/background runs it. People are model-labelled, by MediaPipe's models for hands, faces
and poses, none of which the element uses. How sharp each pixel stays is read from the output alone,
through a faint checkerboard that is added to the input. So any version can be measured.
"""

import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import mediapipe
import numpy as np

Picture = np.ndarray[Any, Any]
Frames = list[Picture]
# A hand or a face is cut if more than this fraction of it is blurred by more than half.
CUT = 0.05
# A letter is legible if half of its ink keeps this fraction of its contrast.
LEGIBLE = 0.2
# Words stay this fraction of the frame's height away from wherever a person comes.
GAP = 0.02
MOST_FRAMES = 1500


@dataclass
class Labels:
    hands: list[Picture]
    faces: list[Picture]
    body: Picture


def read(path: Path) -> tuple[Frames, float]:
    capture = cv2.VideoCapture(str(path))
    frames: Frames = []
    while len(frames) < MOST_FRAMES and (frame := capture.read()[1]) is not None:
        shrink = min(1, 1280 / max(frame.shape))
        frames.append(cv2.resize(frame, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA))
    return frames, capture.get(cv2.CAP_PROP_FPS) or 30


def blur(frames: Frames, rate: float) -> Frames:
    height, width = frames[0].shape[:2]
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in"), Path(folder, "out")
        np.stack([cv2.cvtColor(frame, cv2.COLOR_BGR2BGRA) for frame in frames]).tofile(source)
        line = (f"filesrc location={source} ! rawvideoparse format=bgrx width={width} "
                f"height={height} framerate={round(100 * rate)}/100 "
                f"! xbinomialbackground n-threads=1 ! filesink location={result}")
        subprocess.run(["gst-launch-1.0", "-q", *line.split()], check=True)
        return list(np.fromfile(result, np.uint8).reshape(len(frames), height, width, 4)[..., :3])


def sharpness(frames: Frames, rate: float) -> Frames:
    """Returns a map for each frame, from 0 where it was blurred to 1 where it was left alone."""
    signs = (np.indices(frames[0].shape[:2]).sum(0) % 2 * 2 - 1).astype(np.int16)
    marked = [(frame.clip(4, 251) + 4 * signs[..., None]).astype(np.uint8) for frame in frames]

    def amplitude(frame: Picture) -> Picture:
        return np.asarray(cv2.GaussianBlur(frame.sum(2, np.float32) * signs, (5, 5), 0))

    return [(amplitude(after) / np.maximum(amplitude(before), 1)).clip(0, 1)
            for before, after in zip(marked, blur(marked, rate), strict=True)]


def label(frames: Frames) -> list[Labels]:
    height, width = frames[0].shape[:2]
    models = mediapipe.solutions
    labels = []
    with (models.hands.Hands(max_num_hands=4) as hand_model,
          models.face_detection.FaceDetection(0.7, model_selection=1) as face_model,
          models.pose.Pose(enable_segmentation=True, smooth_segmentation=False) as pose_model):
        for frame in frames:
            rgb = cv2.cvtColor(frame, cv2.COLOR_BGR2RGB)
            hands, faces = [], []
            for hand in hand_model.process(rgb).multi_hand_landmarks or []:
                joints = [(round(p.x * width), round(p.y * height)) for p in hand.landmark]
                bones = np.zeros((height, width), np.uint8)
                for start, end in models.hands.HAND_CONNECTIONS:
                    cv2.line(bones, joints[start], joints[end], (1,), 2)
                hands.append(bones > 0)
            for face in face_model.process(rgb).detections or []:
                box = face.location_data.relative_bounding_box
                if box.height < 1 / 12:
                    continue
                middle = ((box.xmin + box.width / 2) * width, (box.ymin + box.height / 2) * height)
                oval = (middle, (0.7 * box.width * width, 0.9 * box.height * height), 0)
                faces.append(cv2.ellipse(np.zeros((height, width), np.uint8), oval, (1,), -1) > 0)
            pose = pose_model.process(rgb).segmentation_mask
            body = np.zeros((height, width), bool) if pose is None else pose > 0.5
            labels.append(Labels(hands, faces, body))
    return labels


def write_beside(taken: Picture, seed: int) -> tuple[Picture, list[Picture]]:
    """Writes up to four words just outside `taken`. Returns all their ink, and each letter's."""
    height, width = taken.shape
    distance = cv2.distanceTransform((~taken).astype(np.uint8), cv2.DIST_L2, 3) / height
    random = np.random.default_rng(seed)
    scale = height / (900, 600, 400)[seed % 3]
    step, tall = round(22 * scale), round(24 * scale)
    ink = np.zeros_like(taken)
    letters: list[Picture] = []
    for x, y in random.integers((0, tall), (width - 4 * step, height), (20000, 2)).tolist():
        crowded = ink[max(y - 3 * tall, 0):y + 2 * tall, max(x - 2 * step, 0):x + 6 * step].any()
        if crowded or not GAP < distance[y - tall:y + 2, x:x + 4 * step].min() < 1.5 * GAP:
            continue
        for place, letter in enumerate(random.choice(list("ABEFGHKNPRS2345689"), 4)):
            letters.append(cv2.putText(np.zeros(taken.shape, np.uint8), letter,
                                       (x + place * step, y), cv2.FONT_HERSHEY_SIMPLEX, scale,
                                       (255,), max(round(2.5 * scale), 1)) > 127)
            ink |= letters[-1]
        if len(letters) == 16:
            break
    return ink, letters


def count_cut(parts: list[list[Picture]], sharp: Frames) -> str:
    cut = [(kept[part] < 0.5).mean() > CUT
           for own, kept in zip(parts, sharp) for part in own if part.any()]
    return f"{sum(cut)} of {len(cut)}"


def count_legible(frames: Frames, rate: float, labels: list[Labels]) -> str:
    """Each second of the clip, up to six, gets words of its own, in three sizes."""
    legible = []
    starts = range(0, len(frames), max(round(rate), len(frames) // 6))
    for number, start in enumerate(starts):
        part = slice(start, start + round(rate))
        taken = np.any([m for own in labels[part] for m in (own.body, *own.hands, *own.faces)], 0)
        for seed in range(3 * number, 3 * number + 3):
            ink, letters = write_beside(taken, seed)
            written = [np.where(ink[..., None], np.uint8(15), frame) for frame in frames[part]]
            legible += [np.median(kept[letter]) > LEGIBLE
                        for kept in sharpness(written, rate) for letter in letters]
    return f"{sum(legible)} of {len(legible)}"


def report_people(path: Path) -> None:
    frames, rate = read(path)
    labels = label(frames)
    sharp = sharpness(frames, rate)
    # The labelled outline is coarse, so its rim is left out.
    rim = np.ones((frames[0].shape[0] // 120 * 2 + 1,) * 2, np.uint8)
    body = np.concatenate([kept[cv2.erode(own.body.astype(np.uint8), rim) > 0] < 0.5
                           for own, kept in zip(labels, sharp)])
    print(f"{path.name}: hands cut {count_cut([own.hands for own in labels], sharp)}, "
          f"faces cut {count_cut([own.faces for own in labels], sharp)}, "
          f"body blurred {100 * body.sum() / max(body.size, 1):.2f} %, "
          f"letters legible {count_legible(frames, rate, labels)}", flush=True)


def report_nobody(path: Path) -> None:
    share = np.mean([(kept > 0.5).mean() for kept in sharpness(*read(path))])
    print(f"{path.name}: sharp {100 * share:.1f} %", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("people", nargs="*", type=Path, help="clips or photographs of one person")
    parser.add_argument("--nobody", nargs="+", type=Path, default=[], help="those without any")
    arguments = parser.parse_args()
    for path in arguments.people:
        report_people(path)
    for path in arguments.nobody:
        report_nobody(path)


if __name__ == "__main__":
    main()
