"""Tests model files and ONNX Runtime. The real models run if XBINOMIAL_MODELS names them."""

import os
from pathlib import Path

import numpy as np
import pytest

import xbinomial
from reference import noise

pytest.importorskip("onnxruntime", reason="the extra 'networks' is not installed")

FACES, PERSON = "yunet_n_640_640.onnx", "selfie_segmentation.onnx"
MODELS = Path(os.environ.get("XBINOMIAL_MODELS", ""))
needs_models = pytest.mark.skipif(
    not all((MODELS / name).exists() for name in (FACES, PERSON)),
    reason="XBINOMIAL_MODELS does not name a folder with the real models")


def field(number, *values):
    """Encodes integers or bytes as a Protobuf field. The field numbers are those of ONNX."""
    def varint(value):
        return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + varint(value // 128)
    return b"".join(varint(8 * number) + varint(value) if isinstance(value, int)
                    else varint(8 * number + 2) + varint(len(value)) + value for value in values)


def tensor(name, *sizes):
    shape = field(1, *(field(1, size) for size in sizes))
    return field(1, name) + field(2, field(1, field(1, 1) + field(2, shape)))


def blind_model(weight=0.0, strides=(8, 16, 32)):
    """Returns a model with YuNet's names and fixed sizes, which scores every cell as zero."""
    graph = field(11, tensor(b"input", 1, 3, 640, 640))
    for label, stride in zip((8, 16, 32), strides):
        for prefix, channels in ((b"cls", 1), (b"obj", 1), (b"bbox", 4), (b"kps", 10)):
            name = b"%s_%d" % (prefix, label)
            graph += field(5, field(1, channels, 3, 1, 1) + field(2, 1) + field(8, name + b".w")
                           + field(9, np.full(3 * channels, weight, "<f4").tobytes()))
            steps = field(1, b"strides") + field(8, stride, stride) + field(20, 7)
            graph += field(1, field(1, b"input", name + b".w") + field(2, name) + field(4, b"Conv")
                           + field(5, steps))
            graph += field(12, tensor(name, 1, channels, 640 // stride, 640 // stride))
    return field(1, 6) + field(7, graph) + field(8, field(2, 11))


@pytest.fixture
def empty_folders(monkeypatch, tmp_path):
    for name in ("XBINOMIAL_MODELS", "XDG_DATA_HOME", "XDG_DATA_DIRS"):
        monkeypatch.setenv(name, str(tmp_path))
    return tmp_path


def test_a_model_of_one_size_runs_at_any(tmp_path):
    (tmp_path / "own.onnx").write_bytes(blind_model())
    hider = xbinomial.FaceHider(tmp_path / "own.onnx")
    for image in (noise(1, 1), noise(100, 300, 3)):
        assert hider.find(image) == [] and np.array_equal(hider.apply(image, 0), image)


@pytest.mark.parametrize("name, data, cause", [
    (FACES, blind_model(), "damaged, since its SHA-256"),
    ("own.onnx", blind_model()[:500], "cut short"),
    ("own.onnx", b"", "cannot be used"),
    ("own.onnx", blind_model(np.nan), "weights are not numbers"),
    ("own.onnx", blind_model(3e38), "not finite"),
    ("own.onnx", blind_model(strides=(8, 8, 8)), "wrong size"),
], ids=range(6))
def test_a_damaged_model_is_an_error(name, data, cause, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(ValueError, match=cause):
        xbinomial.FaceHider(tmp_path / name)


def test_a_model_that_fails_later_is_an_error_too(tmp_path):
    (tmp_path / "own.onnx").write_bytes(blind_model(1e37))
    hider = xbinomial.FaceHider(tmp_path / "own.onnx")
    with pytest.raises(RuntimeError, match="not finite"):
        hider.apply(noise(64, 64, 3))


def test_a_model_of_the_wrong_kind_is_an_error(tmp_path):
    (tmp_path / "own.onnx").write_bytes(blind_model())
    with pytest.raises(ValueError, match="model for background"):
        xbinomial.BackgroundBlur(tmp_path / "own.onnx")


@pytest.mark.parametrize("kind", [xbinomial.FaceHider, xbinomial.BackgroundBlur])
def test_a_missing_model_says_how_to_get_it(kind, empty_folders):
    with pytest.raises(FileNotFoundError, match=f"{empty_folders}.*xbinomial-fetch-models"):
        kind()
    with pytest.raises(FileNotFoundError, match="none.onnx"):
        kind(empty_folders / "none.onnx")


@needs_models
@pytest.mark.parametrize("mode", ["RGB", "L"])
def test_the_real_models_see_a_portrait(mode):
    pil = pytest.importorskip("PIL.Image")
    both = pil.open(Path(__file__).parents[2] / "docs/images/faces.jpg").convert(mode)
    picture = both.crop((0, 0, both.width // 2, both.height))
    hider = xbinomial.FaceHider()
    face = max(hider.find(picture), key=lambda face: face.score)
    assert face.score > 0.8
    assert not [face for face in hider.find(hider.apply(picture), order="rgb") if face.score > 0.8]
    mask = xbinomial.BackgroundBlur().mask(picture)
    assert mask[face.y + face.height // 2, face.x + face.width // 2] == 255 and mask[5, 5] == 0
