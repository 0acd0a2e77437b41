"""gstreamer_since.py VERSION BINARY...: fails if one calls anything newer than that GStreamer.

GStreamer's introspection files say since which version each function exists.
"""

import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

IDENTIFIER = "{http://www.gtk.org/introspection/c/1.0}identifier"


def numbers(version):
    return tuple(int(part) for part in version.split(".")[:2])


since = {node.get(IDENTIFIER): numbers(node.get("version", "1.0"))
         for file in Path("/usr/share/gir-1.0").glob("Gst*.gir")
         for node in ElementTree.parse(file).iter() if node.get(IDENTIFIER)}
called = subprocess.check_output(["nm", "-Duj", *sys.argv[2:]], text=True).split()
known = sorted((since[name], name) for name in set(called) if name in since)
assert known, "found no call of GStreamer's"
print(f"{len(known)} calls; the newest are {known[-3:]}")
sys.exit(known[-1][0] > numbers(sys.argv[1]))
