"""Tests the Python module's filters: their results, arguments, errors and use of memory."""

import multiprocessing
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import xbinomial
from reference import exact, noise


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "int16", "float32", "float64", ">u2", ">f4"])
@pytest.mark.parametrize("shape", [(1, 1), (30, 41), (30, 41, 1), (20, 17, 3)])
def test_every_depth_and_shape(dtype, shape):
    image = noise(*shape, dtype=dtype)
    result = xbinomial.blur(image, (4, 1.5))
    assert result.shape == shape and result.dtype.char == image.dtype.char
    assert np.abs(result - exact(image, 4, 1.5)).max() <= (0.051 if image.dtype.kind == "f" else 1)


@pytest.mark.parametrize("border, number", [("constant", 0), ("replicate", 1), ("reflect", 2),
                                            ("wrap", 3), ("reflect101", 4), ("normalize", 8)])
def test_borders(border, number):
    image = noise(25, 30)
    result = xbinomial.blur(image, 3, border=border)
    assert np.abs(result - exact(image, 3, 3, border)).max() <= 1
    assert np.array_equal(xbinomial.GaussianBlur(image, (0, 0), 3, borderType=number | 16), result)


VIEWS = [lambda a: a[..., 0], lambda a: a[::-1], lambda a: a.T, lambda a: a[:, ::-1],
         lambda a: a[3:20:2, 5:30], lambda a: a[..., ::-1], lambda a: a[:, :1],
         lambda a: a[..., 1].T]


@pytest.mark.parametrize("view", VIEWS)
def test_any_view_as_source_and_destination(view):
    image = noise(40, 36, 3)
    axis = -1 if view(image).ndim == 3 else None
    expected = xbinomial.blur(view(image).copy(), 2, channel_axis=axis)
    assert np.array_equal(xbinomial.blur(view(image), 2, channel_axis=axis), expected)

    whole = image.copy()
    view(whole)[...] = expected
    target = view(image)
    assert xbinomial.blur(target, 2, dst=target, channel_axis=axis) is target
    assert np.array_equal(image, whole)


def test_unaligned_broadcast_and_read_only_sources():
    image = noise(9, 20, dtype=np.float32)
    unaligned = np.frombuffer(b"x" + image.tobytes(), np.float32, offset=1).reshape(9, 20)
    assert np.array_equal(xbinomial.blur(unaligned, 2), xbinomial.blur(image, 2))
    repeated = np.broadcast_to(image[0], (9, 20))
    assert np.array_equal(xbinomial.blur(repeated, 2), xbinomial.blur(repeated.copy(), 2))


@pytest.mark.parametrize("view", [lambda a: a, lambda a: a[::-2], lambda a: a[10:, 20:900]])
def test_packed_rows_are_not_copied(view):
    image, out = view(noise(500, 1000, 3)), view(noise(500, 1000, 3))
    tracemalloc.start()
    xbinomial.blur(image, 3, dst=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < image.nbytes / 10


def test_sharpen_gradient_and_edges():
    image = noise(30, 40, 3)
    blurred = exact(image, 2, 2)
    detail = image - blurred
    expected = image - 0.5 * detail + 2 * np.sign(detail) * np.maximum(np.abs(detail) - 9, 0)
    sharpened = xbinomial.sharpen(image, 2, amount=2, threshold=9, denoise=0.5)
    assert np.abs(sharpened - expected.clip(0, 255)).max() <= 1.75

    dx, dy = xbinomial.gradient(image, 2)
    assert dx.dtype == np.float32
    assert np.abs(dx - np.gradient(blurred, axis=1))[:, 1:-1].max() <= 0.05
    assert np.abs(dy - np.gradient(blurred, axis=0))[1:-1].max() <= 0.05

    step = np.zeros((8, 40, 3), np.uint8)
    step[:, 20:, 2] = 200
    assert xbinomial.edges(step, 2).max() == round(200 / np.sqrt(3))
    assert xbinomial.edges(step, 2, mode="luma", gain=2).max() == round(2 * 0.299 * 200)
    assert xbinomial.edges(step, 2, mode="channels").max(axis=(0, 1)).tolist() == [0, 0, 200]


def test_overshoot():
    image = noise(30, 40, 3)
    around = np.lib.stride_tricks.sliding_window_view(
        np.pad(image.astype(int), ((1, 1), (1, 1), (0, 0)), "edge"), (3, 3), (0, 1))
    expected = xbinomial.sharpen(image, 2).clip(around.min((3, 4)) - 5, around.max((3, 4)) + 5)
    assert np.array_equal(xbinomial.sharpen(image, 2, overshoot=5), expected)
    with pytest.raises(ValueError, match="overshoot is -1"):
        xbinomial.sharpen(image, 2, overshoot=-1)


@pytest.mark.parametrize("largest", [2, 8])
def test_variable_blur_of_a_photograph(largest):
    cv2 = pytest.importorskip("cv2")
    photo = cv2.imread(str(Path(__file__).parents[2] / "docs/images/faces.jpg"))[40:200:2, 100:300]
    ramp = np.linspace(-0.1, 1, len(photo)).clip(0)[:, None].repeat(photo.shape[1], 1)
    result = xbinomial.variable_blur(photo, ramp, scale=largest, border="normalize")
    weights = np.minimum(ramp * largest, 1)[..., None]
    for y, sigma in enumerate(ramp[:, 0] * largest):
        if sigma == 0:
            assert np.array_equal(result[y], photo[y])
            continue
        down = np.exp(-0.5 * ((np.arange(len(photo)) - y) / sigma) ** 2)
        row = np.tensordot(down, weights * photo, 1) / np.tensordot(down, weights, 1)
        assert np.abs(result[y] - exact(row[None], sigma, 1, "normalize")[0]).max() <= 4


def test_a_bad_map_is_named():
    with pytest.raises(ValueError, match="is nan at x = 0, y = 0"):
        xbinomial.variable_blur(noise(4, 5), np.full((4, 5), np.nan))
    with pytest.raises(ValueError, match="sigmas is 4x5"):
        xbinomial.variable_blur(noise(4, 5), np.ones((5, 4)))


def test_method_degree_angle_and_alpha():
    impulse = np.zeros((41, 41))
    impulse[20, 20] = 1
    box = xbinomial.blur(impulse, (2, 0), method="binomial", degree=1)
    assert np.allclose(box[20, 16:25], [0] + [1 / 7] * 7 + [0])
    turned = xbinomial.blur(impulse, (6, 1), angle=45)
    assert turned[15, 25] > 100 * turned[25, 25]
    pixels = np.array([[[200, 255], [10, 0]]], np.uint8)
    assert xbinomial.blur(pixels, 3, straight_alpha=True)[..., 0].tolist() == [[200, 200]]


@pytest.mark.parametrize("full", [True, np.uint8(255), np.float32(1), 1.0])
def test_masks(full):
    image = noise(30, 40)
    mask = np.zeros(image.shape, np.asarray(full).dtype)
    mask[:, :20] = full
    result = xbinomial.blur(image, 3, mask=mask, border="normalize")
    assert np.array_equal(result[:, 20:], image[:, 20:])
    assert np.abs(result[:, :20] - exact(image[:, :20], 3, 3, "normalize")).max() <= 1


@pytest.mark.parametrize("arguments", [((5, 5), 0), ((0, 0), 2), ((9, 3), 2, None, 1),
                                       ([7, 7], 0, 0), (None, 1.5, np.zeros(3))])
def test_gaussian_blur_replaces_cv2s(arguments):
    cv2 = pytest.importorskip("cv2")
    image = noise(30, 40, 3, dtype=np.float32)
    assert np.abs(xbinomial.GaussianBlur(image, *arguments)
                  - cv2.GaussianBlur(image, *arguments)).max() <= 0.051


@pytest.mark.parametrize("arguments, error, message", [
    ({"src": [[1]]}, TypeError, "src is list"),
    ({"src": np.zeros((4, 5), complex)}, TypeError, "dtype complex128"),
    ({"src": np.zeros(5, np.uint8)}, ValueError, r"shape \(5,\)"),
    ({"src": np.zeros((0, 5), np.uint8)}, ValueError, "not be empty"),
    ({"sigma": -1}, ValueError, "is -1, but must be 0 to 10000"),
    ({"sigma": float("nan")}, ValueError, "is nan"),
    ({"sigma": "2"}, TypeError, "sigma is '2'"),
    ({"sigma": None}, TypeError, "sigma is None"),
    ({"sigma": (1, 2, 3)}, ValueError, "sigma has 3 items"),
    ({"method": "box"}, ValueError, "method is 'box', but must be one of auto"),
    ({"border": 4}, ValueError, "border is 4"),
    ({"degree": 2.5}, TypeError, "degree is 2.5"),
    ({"degree": 9}, ValueError, "degree is 9"),
    ({"threads": -1}, ValueError, "threads is -1"),
    ({"mask": np.zeros((5, 4), bool)}, ValueError, "mask is 4x5"),
    ({"mask": np.zeros((4, 5), object)}, TypeError, "mask has the dtype object"),
    ({"dst": np.zeros((5, 4), np.uint8)}, ValueError, "dst has the shape"),
    ({"dst": np.zeros((4, 5))}, TypeError, "dst has the dtype float64"),
    ({"dst": np.broadcast_to(np.uint8(0), (4, 5))}, ValueError, "read-only"),
])
def test_errors_name_the_cause_and_leave_dst_alone(arguments, error, message):
    dst = np.full((4, 5), 7, np.uint8)
    with pytest.raises(error, match=message):
        xbinomial.blur(**{"src": noise(4, 5), "sigma": 1, "dst": dst, **arguments})
    assert (dst == 7).all()


def test_concurrent_calls_on_any_threads_agree():
    image = noise(600, 500, 3)
    expected = xbinomial.blur(image, 4, threads=1)
    results = []

    def work(count):
        results.extend(xbinomial.blur(image, 4, threads=count) for _ in range(10))

    workers = [threading.Thread(target=work, args=(count,)) for count in (0, 2, 7)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert len(results) == 30 and all(np.array_equal(result, expected) for result in results)


def test_the_gil_is_released():
    image = np.zeros((1500, 1500))
    image[0, -1] = 1  # A flat image would only be copied.
    out = np.ones_like(image)
    worker = threading.Thread(target=xbinomial.blur, args=(image, 60),
                              kwargs={"method": "direct", "dst": out, "threads": 1})
    worker.start()
    half_done = False
    while worker.is_alive() and not half_done:
        half_done = out[0, 0] == 0 and out[-1, -1] == 1
    worker.join()
    assert half_done


def blur_in_child(image):
    return xbinomial.blur(image, 4, threads=2)


def test_works_after_a_fork():
    image = noise(600, 500)
    expected = blur_in_child(image)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(blur_in_child, (image,)).get(30), expected)
