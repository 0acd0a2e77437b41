import os

# So that small images are spread over threads too.
os.environ["XBINOMIAL_SMALLEST_BAND"] = "8192"
