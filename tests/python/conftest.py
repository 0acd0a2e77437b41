"""Sets up the environment of the Python module's tests."""

import os

# This setting spreads small images over threads too.
os.environ["XBINOMIAL_SMALLEST_BAND"] = "8192"
