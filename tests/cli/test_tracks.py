"""Tests finding, checking and correcting the faces of a file through the file of tracks."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from clips import tag_matrix
from command import needs_models, refuse, succeed
from pictures import detail, pixels, portrait, saved, vips
from scenes import HEIGHT, WIDTH, clip, decoded, scene

SAMPLE = Path(__file__).with_name("tracks_version_1.json").read_text()
PAINT = ("--mode", "fill", "--fill-color", "0xff00ff00")
EXACT_BOXES = (*PAINT, *"--region-shape rectangle --region-margin 0 --region-feather 0".split())


def painted(path, size=(HEIGHT, WIDTH)):
    """Returns, for each frame and pixel, whether it is green."""
    red, green, blue = np.moveaxis(decoded(path, "rgb24").reshape(-1, *size, 3).astype(int), 3, 0)
    return green - np.maximum(red, blue) > 128


def bounds(mask):
    rows, columns = np.nonzero(mask)
    if not mask.any():
        return None
    return columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1


@pytest.fixture
def finder(models):
    """The tiny model gives one box for a face only if the picture is not scaled."""
    return (*models["faces"], "--detect-size", WIDTH)


@pytest.fixture
def grey(tmp_path):
    """Returns the folder of the sample's video, which has ten frames a second."""
    (tmp_path / "grey.y4m").write_bytes(b"YUV4MPEG2 W160 H96 F10:1 Ip A1:1 C420jpeg\n"
                                        + (b"FRAME\n" + b"\x80" * (160 * 96 * 3 // 2)) * 10)
    return tmp_path


def covered(folder, tracks, *options):
    (folder / "tracks.json").write_bytes(tracks if isinstance(tracks, bytes) else tracks.encode())
    succeed("faces", "grey.y4m", "--tracks", "tracks.json", "-o", "out.mkv", *EXACT_BOXES, *options,
            "--model", "never-loaded.onnx", cwd=folder)
    return [bounds(frame) for frame in painted(folder / "out.mkv")]


def rearranged(text):
    root = json.loads(text)
    for track in root["tracks"]:
        track["boxes"].reverse()
        track.update(id=float(track["id"]), note="Zoë's car")
    root["tracks"].reverse()
    return json.dumps(root, sort_keys=True, ensure_ascii=False)


@pytest.mark.parametrize("tracks", [
    SAMPLE, SAMPLE.replace("\n", "\r\n").encode("utf-8-sig"), SAMPLE.encode("utf-16"),
    ("\ufeff" + SAMPLE).encode("utf-16-be"), rearranged(SAMPLE).encode("cp1252"),
    SAMPLE.replace('"boxes": [', '"boxes": [ // The plate').replace(":10.0", ":1e1"),
], ids=["as written", "Notepad", "UTF-16", "big-endian", "rearranged", "comments"])
def test_version_1_means_the_same_however_it_is_saved(grey, tracks):
    moving = [(10 + 20 * step, 10, 20 + 5 * step, 20) for step in range(5)]
    # The single entry lies within the time for which frame 8 is shown.
    expected = [None, None, *moving, None, (20, 60, 30, 16), None]
    # The tolerance is one pixel, because neighbouring pixels share their chroma.
    assert covered(grey, tracks) == [box and pytest.approx(box, abs=1) for box in expected]


def test_a_kept_track_stays_sharp(grey):
    assert [frame for frame, box in enumerate(covered(grey, SAMPLE, "--keep", "3")) if box] == [8]


def test_a_typed_box_is_covered_into_its_corners(grey):
    (grey / "tracks.json").write_text(SAMPLE)
    told = succeed("faces", "grey.y4m", "--tracks", "tracks.json", "-o", "out.mkv", *PAINT,
                   "--region-margin", "0", "--region-feather", "0", cwd=grey).stdout
    green = painted(grey / "out.mkv")
    assert green[8, 60:76, 20:50].all() and green[2, 20, 20] and not green[2, 10, 10]
    assert "Hid 1 face and 1 typed track." in told


@pytest.mark.parametrize("old, new, reason", [
    ('"version": 1', '"version": 2', "version 2"),
    ('"version": 1,', "", 'no "version"'),
    ('"sha256":"', '"sha256":"0', "another video"),
    ('"video"', '"film"', 'no "video"'),
    ('"tracks"', '"Tracks"', 'no "tracks"'),
    ('"id": 7', '"id": 3', "two tracks have the id 3"),
    ('"id": 7', '"id": 7.5', "whole number"),
    ('"id": 7', '"id": 7, "boxes": []', '"boxes" stands twice'),
    ('"time":0.6', '"time":0.2', "track 3 has two boxes at the time 0.2"),
    ('"time":0.85', '"time":850', "track 7 lies outside the input's 1.0 seconds"),
    ('"time":0.85', '"time":1.2', "Track 7 lies outside its time"),
    ('"time":0.85', '"time":-1', "Track 7"),
    ('"time":0.85', '"time":"0:01"', '"time" of box 1 of track 7 must be a number'),
    ('"x":20.0', '"x":2000', "track 7 lies outside the input's 160x96 pixels"),
    ('"x":20.0', '"x":1e300', "too large"),
    ('"width":40.0', '"w":40.0', 'box 2 of track 3 has no "width"'),
    ('"width":40.0', '"width":-40', "box 2 of track 3 has no size"),
    ('"width":30.0,"height":16.0', '"width":0.3,"height":0.2', "count pixels"),
    ('"height":16.0}', '"height":16.0},', "line 11"),
    (SAMPLE, "[" * 100_000 + "]" * 100_000, "tracks.json"),
    (SAMPLE, "", "parse error"),
], ids=lambda text: text[:20])
def test_a_wrong_file_of_tracks_is_an_error(grey, old, new, reason):
    (grey / "tracks.json").write_text(SAMPLE.replace(old, new))
    assert reason in refuse(grey, "faces", "grey.y4m", "--tracks", "tracks.json")


def test_a_number_that_names_no_track_is_an_error(grey):
    (grey / "tracks.json").write_text(SAMPLE)
    assert "track 4" in refuse(grey, "faces", "grey.y4m", "--tracks", "tracks.json", "--keep=3, 4")


def test_find_check_and_keep(tmp_path, finder):
    source = clip(tmp_path / "in.mkv", [scene((16, 32), *[(112, 16)] * (frame >= 10))
                                        for frame in range(20)])
    told = succeed("faces", source, "--find", tmp_path / "faces.json", *finder).stdout
    assert "Found 2 faces" in told
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "faces-sheet.png", "faces.json", "in.mkv"]
    first, second = json.loads((tmp_path / "faces.json").read_text())["tracks"]
    assert (first["id"], second["id"]) == (1, 2) and second["boxes"][0]["time"] < 1

    sheet = pixels(tmp_path / "faces-sheet.png")
    for left in (0, 134):
        assert np.abs(sheet[[45, 85], left + 64] - [(255, 0, 0), (0, 0, 255)]).max() < 20
    captions = sheet[128:, :128], sheet[128:, 134:]
    assert all(caption.min() < 50 for caption in captions) and not np.array_equal(*captions)
    assert "--overwrite" in refuse(tmp_path, "faces", source, "--find", "faces.json")

    told = succeed("faces", source, "--tracks", tmp_path / "faces.json", "--keep=1", *PAINT).stdout
    assert "Hid 1 face, and left 1 sharp" in told
    green = painted(tmp_path / "in-faces.mkv")
    assert green[9:, 20:44, 116:140].all() and not green[:, :, :80].any() and not green[:5].any()


@pytest.mark.parametrize("absent, bridged", [(3, True), (15, True), (40, False)])
def test_a_gap_is_covered(tmp_path, finder, absent, bridged):
    source = clip(tmp_path / "in.mkv",
                  [scene((48, 32))] * 5 + [scene()] * absent + [scene((64, 32))] * 5)
    succeed("faces", source, *PAINT, *finder)
    assert painted(tmp_path / "in-faces.mkv")[:, 40:56, 66:78].all() == bridged


def test_a_video_on_its_side_has_upright_tracks_and_regions(tmp_path, finder):
    source = clip(tmp_path / "in.mp4", [np.rot90(scene((112, 16)))] * 3, "-qp 0 -pix_fmt yuv420p")
    tag_matrix(source, 0, 1, -1, 0)
    succeed("faces", source, "--find", tmp_path / "faces.json", *finder)
    [track] = json.loads((tmp_path / "faces.json").read_text())["tracks"]
    assert (track["boxes"][0]["x"], track["boxes"][0]["y"]) == pytest.approx((112, 16), abs=8)
    succeed("faces", source, "--tracks", tmp_path / "faces.json", *EXACT_BOXES,
            "--regions", "polygon(0 56, 40 96, 0 96)")
    green = painted(tmp_path / "in-faces.mp4")[1]
    assert bounds(green[:, 80:]) == pytest.approx((32, 16, 32, 32), abs=8)
    assert green[88, 8] and green[70, 4] and not green[66, 30] and not green[:50, :80].any()


def test_each_file_s_faces_are_counted(tmp_path, finder):
    for count in range(3):
        saved(scene(*[(16, 32), (96, 32)][:count]), tmp_path / f"{count}.png")
    lines = succeed("faces", "0.png", "1.png", "2.png", *finder, cwd=tmp_path).stdout
    assert sorted(lines.splitlines()) == [
        "Wrote 0-faces.png. Found no face.", "Wrote 1-faces.png. Hid 1 face.",
        "Wrote 2-faces.png. Hid 2 faces.", "Wrote 3 of 3 files."]


def test_each_page_has_its_own_faces(tmp_path, finder):
    first, *others = (Image.fromarray(scene(*corners)) for corners in ([(16, 32)], [], [(96, 32)]))
    saved(first, tmp_path / "in.tif", save_all=True, append_images=others)
    succeed("faces", "in.tif", "--find", "faces.json", *finder, cwd=tmp_path)
    succeed("faces", "in.tif", "--tracks", "faces.json", *PAINT, cwd=tmp_path)
    result = Image.open(tmp_path / "in-faces.tif")
    assert [[result.seek(page) or result.getpixel((x, 48)) == (0, 255, 0) for x in (32, 112)]
            for page in range(3)] == [[True, False], [False, False], [False, True]]


@needs_models
@pytest.mark.parametrize("space", ["srgb", "rgb16", "b-w", "cmyk"])
@pytest.mark.parametrize("job", ["faces", "background"])
def test_a_real_portrait(tmp_path, job, space):
    source, output = tmp_path / "in.tif", tmp_path / "out.png"
    vips("colourspace", saved(portrait(384), tmp_path / "plain.png"), source, space)
    succeed(job, source, "-o", tmp_path / "out.tif")
    vips("colourspace", tmp_path / "out.tif", output, "b-w")
    face, shuttle = np.s_[110:190, 155:230], np.s_[110:270, 358:384]
    hidden, kept = (face, shuttle) if job == "faces" else (shuttle, face)
    original = np.asarray(portrait(384).convert("L"))
    assert detail(pixels(output)[hidden]) < 0.4 * detail(original[hidden])
    assert detail(pixels(output)[kept]) > 0.7 * detail(original[kept])
