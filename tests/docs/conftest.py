"""Lets these tests make and read clips with the modules of tests/examples."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "examples"))
