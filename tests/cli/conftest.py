"""Provides the fixtures of the command's tests."""

import os
import sys
from pathlib import Path

import pytest

from command import ROOT

# The examples' tests have the module that makes and probes clips.
sys.path.append(str(ROOT / "tests/examples"))


@pytest.fixture
def models():
    """Returns, for each subcommand, the options that name the tiny models of tests/runtimes."""
    folder = Path(os.environ.get("XBINOMIAL_TINY_MODELS", ROOT / "build/tests/cli"))
    faces, person = folder / "tiny_faces.onnx", folder / "tiny_person.onnx"
    if not faces.exists():
        pytest.skip("needs the networks, which this build lacks")
    return {"faces": ("--model", faces), "background": ("--model", person, "--face-model", faces)}
