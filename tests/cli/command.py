"""Runs the command as a user would. XBINOMIAL_COMMAND names the program."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ.get("XBINOMIAL_COMMAND", ROOT / "build/cli/xbinomial")).resolve()
ENVIRONMENT = {**os.environ, "XBINOMIAL_OFFLINE": "1", "G_DEBUG": "fatal-criticals"}

needs_models = pytest.mark.skipif(not os.environ.get("XBINOMIAL_MODELS"),
                                  reason="needs the real models, and XBINOMIAL_MODELS is not set")


def run(*arguments, **options):
    """Runs the command. The options are those of subprocess.run."""
    return subprocess.run([COMMAND, *map(str, arguments)], env=ENVIRONMENT, capture_output=True,
                          stdin=subprocess.DEVNULL, text=True, errors="replace", timeout=300,
                          **options)


def succeed(*arguments, **options):
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


def contents(folder):
    """Returns the bytes of each file below the folder, including the hidden ones."""
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def refuse(folder, *arguments, status=1):
    """Runs in the folder, where it must fail and change nothing. Returns the message."""
    before = contents(folder)
    result = run(*arguments, cwd=folder)
    assert result.returncode == status, result.stdout + result.stderr
    assert contents(folder) == before
    return result.stderr
