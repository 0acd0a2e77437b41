"""Tests FaceHider and BackgroundBlur, with NumPy functions that stand in for the networks."""

import concurrent.futures
import io
import subprocess
import sys

import numpy as np
import pytest

import xbinomial
from xbinomial import _hiding

FACE, CHEST, WALL = np.s_[64:96, 104:120], np.s_[120:160, 90:130], np.s_[10:50, 200:240]
RED, GREEN, BLUE = (0, 0, 255), (0, 255, 0), (255, 0, 0)


def see_faces(data, shape):
    """As tests/runtimes/tiny_models.hpp does, takes red above blue for a face of 40 pixels."""
    planes = np.frombuffer(data, np.float32).reshape(3, shape[2] // 8, 8, shape[3] // 8, 8)
    blue, green, red = np.pad(planes.mean(axis=(2, 4)), ((0, 0), (1, 1), (0, 0)))
    finest = ((red - green)[:-2] + (blue - green)[2:] > 380).ravel()
    outputs = []
    for scores in (finest, np.zeros(finest.size // 4), np.zeros(finest.size // 16)):
        outputs += [scores, scores, np.tile([0.5, 0.5, np.log(5), np.log(5)], scores.size),
                    np.full(10 * scores.size, 0.5)]
    return [output.astype(np.float32).tobytes() for output in outputs]


def see_people(data, shape):
    """Takes whatever has a strong colour for a person."""
    pixels = np.frombuffer(data, np.float32).reshape(-1, 3)
    return [(np.ptp(pixels, axis=1) > 0.5).astype(np.float32).tobytes()]


@pytest.fixture(autouse=True)
def stand_ins(monkeypatch):
    monkeypatch.setattr(_hiding, "_network",
                        lambda name, *_, **__: see_faces if name == "faces" else see_people)


def portrait():
    image = (np.indices((192, 256, 3))[:2].sum(axis=0) % 2 * 80 + 60).astype(np.uint8)
    image[96:, 64:160] = GREEN
    image[FACE] = RED
    image[80:96, 104:120] = BLUE
    return image


def with_alpha(image, alpha):
    return np.dstack([image, np.full(image.shape[:2], alpha, image.dtype)])


def test_a_face_is_found_where_it_is():
    (face,) = xbinomial.FaceHider().find(portrait())
    assert face.id == 1 and 0.5 < face.score <= 1
    assert abs(face.x + face.width / 2 - 112) <= 12 and abs(face.y + face.height / 2 - 80) <= 8
    assert 32 <= face.width <= 64


@pytest.mark.parametrize("mode", ["blur", "fill", "pixelate"])
def test_a_face_is_hidden_and_the_rest_stays(mode):
    image = portrait()
    result = xbinomial.FaceHider(mode=mode).apply(image)
    assert np.array_equal(result[WALL], image[WALL])
    if mode == "fill":
        assert not result[FACE].any()
    assert np.abs(result[FACE].astype(int) - image[FACE]).max() > 100


LAYOUTS = {
    "BGRA": (lambda image: with_alpha(image, 255), {}),
    "transparent": (lambda image: with_alpha(image, 0), {}),
    "16 bits": (lambda image: image * np.uint16(257), {}),
    "10 bits": (lambda image: np.rint(image / 255 * 1023).astype(np.uint16), {}),
    "0 to 1": (lambda image: image / np.float32(255), {}),
    "0 to 255": (lambda image: image.astype(float), {}),
    "int32": (lambda image: image.astype(np.int32), {}),
    "negative stride": (lambda image: image[::-1].copy()[::-1], {}),
    "every other column": (lambda image: image.repeat(2, axis=1)[:, ::2], {}),
    "RGB": (lambda image: image[..., ::-1], {"order": "rgb"}),
    "channels first": (lambda image: image.transpose(2, 0, 1), {"channel_axis": 0}),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_shows_the_same_face_and_person(name):
    convert, more = LAYOUTS[name]
    image, hider, blur = portrait(), xbinomial.FaceHider(mode="fill"), xbinomial.BackgroundBlur()
    given = convert(image)
    assert hider.find(given, **more) == hider.find(image)
    assert np.abs(blur.mask(given, **more).astype(int) - blur.mask(image)).max() <= 1
    filled, blurred = hider.apply(given, **more), blur.apply(given, **more)
    assert filled.dtype == blurred.dtype == given.dtype
    assert filled.shape == blurred.shape == given.shape
    given, filled, blurred = (np.moveaxis(array, more.get("channel_axis", 2), 2)[..., :3]
                              for array in (given, filled, blurred))
    assert not filled[FACE].any() and np.array_equal(filled[WALL], given[WALL])
    assert np.array_equal(blurred[CHEST], given[CHEST])
    assert np.ptp(blurred[WALL]) <= np.ptp(given[WALL]) / 20


def test_a_hot_pixel_does_not_darken_what_the_network_sees():
    image = portrait() / 255
    image[0, 0] = 300
    assert len(xbinomial.FaceHider().find(image)) == 1


def test_with_nobody_in_a_grey_image_all_of_it_is_blurred():
    image = portrait()[:48, :, 0]
    assert xbinomial.FaceHider().find(image) == []
    assert not xbinomial.BackgroundBlur().mask(image).any()
    assert np.ptp(xbinomial.BackgroundBlur(sigma=3).apply(image)) <= 2


@pytest.mark.parametrize("tag", range(1, 9))
def test_a_pillow_image_tells_its_order_and_orientation(tag):
    pil = pytest.importorskip("PIL.Image")
    upright = portrait()[..., ::-1]
    # The EXIF standard says where the stored rows and columns belong for each orientation.
    stored = {1: upright, 2: upright[:, ::-1], 3: upright[::-1, ::-1], 4: upright[::-1],
              5: upright.swapaxes(0, 1), 6: np.rot90(upright), 8: np.rot90(upright, -1),
              7: upright[::-1, ::-1].swapaxes(0, 1)}[tag]
    exif, file = pil.Exif(), io.BytesIO()
    exif[0x0112] = tag
    pil.fromarray(stored).save(file, "PNG", exif=exif)
    seen = []

    def watch_people(data, shape):
        seen.append(np.frombuffer(data, np.float32).reshape(shape)[0])
        return see_people(data, shape)

    result = xbinomial.FaceHider(mode="fill").apply(pil.open(file))
    assert result.shape == stored.shape and not (result == BLUE[::-1]).all(axis=2).any()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_hiding, "_network",
                      lambda name, *_, **__: see_faces if name == "faces" else watch_people)
        xbinomial.BackgroundBlur().mask(pil.open(file))
        first = seen[0]
        seen.clear()
        xbinomial.BackgroundBlur().mask(portrait())
    assert np.abs(first - seen[0]).mean() < 0.01


def test_a_video_holds_a_lost_face_and_a_photograph_remembers_nothing():
    hider, image, without = xbinomial.FaceHider(), portrait(), portrait()
    without[FACE] = 100
    (first,) = hider.find(image, 0)
    assert hider.find(without) == []
    assert [face.id for face in hider.find(without, 0.04)] == [first.id]
    assert [len(hider.find(without, frame / 25)) for frame in range(2, 25)][-1] == 0


@pytest.mark.parametrize("times", [(5, 4, 3), (1, 1, 1), (0, 1e9, -1e9)])
def test_each_frame_gets_its_own_result_whatever_the_times(times):
    hider, blur = xbinomial.FaceHider(mode="fill"), xbinomial.BackgroundBlur()
    for time, shift in zip(times, (0, 64, -48)):
        image = np.roll(portrait(), shift, axis=1)
        assert not np.roll(hider.apply(image, time), -shift, axis=1)[FACE].any()
        assert np.roll(blur.mask(image, time), -shift, axis=1)[CHEST].min() == 255


def test_calls_from_several_threads_take_turns():
    hider, image = xbinomial.FaceHider(), portrait()
    with concurrent.futures.ThreadPoolExecutor(3) as pool:
        results = list(pool.map(hider.apply, [image] * 6))
    assert all(np.array_equal(result, results[0]) for result in results)


def test_a_failure_of_the_network_writes_nothing_and_the_video_goes_on(monkeypatch):
    failures = [KeyboardInterrupt]

    def fail_once(data, shape):
        if failures:
            raise failures.pop()
        return see_faces(data, shape)

    monkeypatch.setattr(_hiding, "_network", lambda *_: fail_once)
    hider, image = xbinomial.FaceHider(), portrait()
    with pytest.raises(KeyboardInterrupt):
        hider.apply(image, 0, dst=image)
    assert np.array_equal(image, portrait()) and len(hider.find(image, 0.04)) == 1


@pytest.mark.parametrize("call, cause", [
    (lambda: xbinomial.FaceHider(threshold=0), "threshold is 0"),
    (lambda: xbinomial.FaceHider(mode="sharpen"), "blur, fill, pixelate"),
    (lambda: xbinomial.FaceHider(order="grb"), "bgr, rgb"),
    (lambda: xbinomial.BackgroundBlur(sigma=-1), "sigma is -1"),
    (lambda: xbinomial.FaceHider().find(portrait(), np.nan), "time is nan"),
    (lambda: xbinomial.FaceHider().find(portrait()[..., :2]), "2 channels"),
    (lambda: xbinomial.FaceHider().find(portrait()[None]), "batch"),
    (lambda: xbinomial.FaceHider().find(portrait().transpose(2, 0, 1)), "channel_axis"),
    (lambda: xbinomial.FaceHider().find(portrait() / 127.5 - 1), "0 to 1, or 0 to 255"),
    (lambda: xbinomial.FaceHider().find(portrait() * 257.0), "0 to 1, or 0 to 255"),
    (lambda: xbinomial.FaceHider().find(portrait() * np.nan), "NaN"),
    (lambda: xbinomial.FaceHider().find(np.ma.masked_equal(portrait(), 0)), "masked array"),
])
def test_errors_name_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_without_the_extra_the_error_says_what_to_install():
    program = "import sys, xbinomial; sys.modules['onnxruntime'] = None; xbinomial.FaceHider()"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert 'pip install "xbinomial[networks]"' in result.stderr.splitlines()[-1]
