"""Runs the examples as a user would, but without a display, and never with a download."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DEMO = ROOT / "examples/demo"
FILTER_FILE = BUILD / "examples/filter_file"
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
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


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


def interrupt(*command):
    """Presses Ctrl-C once the program has told of its first frames."""
    process = start(*command)
    assert any("frames" in line for line in process.stdout), process.stderr.read()
    process.send_signal(signal.SIGINT)
    return wait_for(process, 30)


def filtered(source, *properties, suffix=".mp4"):
    """What the demo's program makes of a file. Unless told to, it does not blur."""
    output = source.with_name("out" + suffix)
    succeed(FILTER_FILE, "--input", source, "--output", output, "sigma=0", *properties)
    return output
