"""Finds and checks a model's file, and runs it on ONNX Runtime for the core.

core/src/vision/network.hpp says what each network takes and gives. This module is imported only
when one is needed, since its dependencies are optional.
"""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ._arguments import ModelPath
from ._models import MODELS, model_folders

try:
    import onnxruntime
    from google.protobuf import descriptor_pb2, descriptor_pool, message, message_factory
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(f"FaceHider and BackgroundBlur need {missing.name}. Install it with: "
                              'pip install "xbinomial[networks]"', name=missing.name) from None

# A video that is named by mistake should not be read into memory.
_LARGEST_FILE = 256 << 20
# These are the fields of an ONNX file that are used here, each with its name, number and type. All
# others pass through unchanged.
_SCHEMA = {
    "Model": [("graph", 7, "Graph")],
    "Graph": [("initializer", 5, "Tensor"), ("input", 11, "Value"), ("output", 12, "Value"),
              ("value_info", 13, "Value")],
    "Tensor": [("data_type", 2, "int32"), ("float_data", 4, "float"), ("raw_data", 9, "bytes")],
    "Value": [("type", 2, "Type")],
    "Type": [("tensor_type", 1, "TensorType")],
    "TensorType": [("shape", 2, "bytes")],
}
_REPEATED = ("initializer", "input", "output", "value_info", "float_data")
_FLOAT = 1
# This maps each output's name to how many values it has for each pixel of the input.
_FACE_OUTPUTS = {f"{name}_{stride}": channels / stride**2 for stride in (8, 16, 32)
                 for name, channels in (("cls", 1), ("obj", 1), ("bbox", 4), ("kps", 10))}
_TRIAL_SHAPES = {"faces": (1, 3, 64, 96), "background": (1, 256, 256, 3)}


@functools.cache
def _model_class() -> Any:
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="onnx.proto")
    for name, fields in _SCHEMA.items():
        own = file.message_type.add(name=name)
        for field_name, number, kind in fields:
            added = own.field.add(
                name=field_name, number=number,
                label=field.LABEL_REPEATED if field_name in _REPEATED else field.LABEL_OPTIONAL,
                type=getattr(field, "TYPE_" + ("MESSAGE" if kind in _SCHEMA else kind.upper())))
            if kind in _SCHEMA:
                added.type_name = "." + kind
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Model"))


def _with_open_sizes(data: bytes) -> bytes:
    """Return the model without the shapes of its inputs and outputs, after checking its weights.

    YuNet's file states one size for its input, and ONNX Runtime would hold it to that.
    """
    try:
        model = _model_class().FromString(data)
    except message.DecodeError:
        raise ValueError("it is cut short, or is not an ONNX file") from None
    # The results would not always show a NaN, since a ReLU may turn it into 0.
    for tensor in model.graph.initializer:
        if tensor.data_type == _FLOAT and np.isnan(
                tensor.float_data or np.frombuffer(tensor.raw_data, "<f4")).any():
            raise ValueError("it is damaged, since some weights are not numbers")
    for value in (*model.graph.input, *model.graph.output):
        value.type.tensor_type.ClearField("shape")
    model.graph.ClearField("value_info")
    return bytes(model.SerializeToString())


def _find(name: str, beside: ModelPath) -> Path:
    folders = ([] if beside is None else [Path(beside).parent]) + model_folders()
    for folder in folders:
        if (path := folder / MODELS[name].file_name).exists():
            return path
    raise FileNotFoundError(f"the model {MODELS[name].file_name} is in none of "
                            f"{', '.join(map(str, folders))}. Run xbinomial-fetch-models to get it")


def _read(name: str, path: Path) -> bytes:
    if path.exists() and (not path.is_file() or path.stat().st_size > _LARGEST_FILE):
        raise ValueError("it is not a file of at most 256 MB")
    data = path.read_bytes()
    if path.name == MODELS[name].file_name and not MODELS[name].matches(data):
        raise ValueError("it is damaged, since its SHA-256 is not that of the published file")
    return data


def _session(data: bytes, threads: int) -> Any:
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Errors come back as exceptions, so they need not be printed too.
    options.log_severity_level = 4
    options.intra_op_num_threads = threads
    # Idle threads would otherwise keep their cores busy between frames.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    # A plan of memory would be kept for each shape, for ever.
    options.enable_mem_pattern = False
    return onnxruntime.InferenceSession(data, options, providers=["CPUExecutionProvider"])


class Network:
    """The model "faces" or "background", from a path or as xbinomial-fetch-models stored it."""

    def __init__(self, name: str, path: ModelPath, threads: int, beside: ModelPath = None) -> None:
        self._path = _find(name, beside) if path is None else Path(path)
        try:
            self._session = _session(_with_open_sizes(_read(name, self._path)), threads)
            self._input = self._session.get_inputs()[0].name
            self._outputs = (_FACE_OUTPUTS if name == "faces"
                             else {self._session.get_outputs()[0].name: 1})
            self._run(np.full(_TRIAL_SHAPES[name], 0.5, np.float32))
        except (OSError, MemoryError):
            raise
        # ONNX Runtime's errors have no base class of their own.
        except Exception as error:
            raise ValueError(f"{self._path} cannot be used as the model for {name}: {error}. "
                             "Run xbinomial-fetch-models to get the right file") from error

    def __call__(self, data: bytes, shape: Sequence[int]) -> list[bytes]:
        try:
            return self._run(np.frombuffer(data, np.float32).reshape(shape))
        except MemoryError:
            raise
        except Exception as error:
            raise RuntimeError(f"the model {self._path} failed: {error}") from error

    def _run(self, tensor: Any) -> list[bytes]:
        results = self._session.run(list(self._outputs), {self._input: tensor})
        for result, (name, share) in zip(results, self._outputs.items()):
            if result.dtype != np.float32 or result.size != share * (tensor.size // 3):
                raise ValueError(f"its output {name} has the wrong size or type")
            # A NaN would compare as "no face here".
            if not np.isfinite(result).all():
                raise ValueError("its results are not finite numbers")
        return [result.tobytes() for result in results]
