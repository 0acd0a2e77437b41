"""Runs the examples as a user would, but without a display, and never with a download."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DEMO = ROOT / "examples/demo"
ENVIRONMENT = {
    "GST_PLUGIN_PATH": str(BUILD / "gst_plugin"),
    **{name: value for name, value in os.environ.items() if "DISPLAY" not in name},
    "XBINOMIAL_OFFLINE": "1",
    "G_DEBUG": "fatal-criticals",
}

needs_models = pytest.mark.skipif(not os.environ.get("XBINOMIAL_MODELS"),
                                  reason="needs the real models, and XBINOMIAL_MODELS is not set")


def start(*command, folder=None):
    return subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                            start_new_session=True)


def wait_for(process, seconds):
    try:
        output, errors = process.communicate(timeout=seconds)
    finally:
        process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, output, errors)


def run(*command, folder=None, seconds=30):
    return wait_for(start(*command, folder=folder), seconds)


def succeed(*command, **options):
    result = run(*command, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result
