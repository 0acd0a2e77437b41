"""Prints how many test cases passed and failed in Meson's last run: count.py BUILD_FOLDER."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

build = Path(sys.argv[1])
cases = [case for path in build.glob("*.xml") for case in ElementTree.parse(path).iter("testcase")]
failed = sum(case.find("failure") is not None or case.find("error") is not None for case in cases)
skipped = sum(case.find("skipped") is not None for case in cases)
passed = len(cases) - failed - skipped
# A program without a report, such as a script or one that crashed or hung, counts as one case.
for line in (build / "meson-logs/testlog.json").read_text().splitlines():
    program = json.loads(line)
    if not (build / f"{program['name']}.xml").exists():
        passed += program["result"] == "OK"
        failed += program["result"] != "OK"
skips = [skip for case in cases for skip in case.iter("skipped")]
reasons = {skip.get("message", "").strip().rpartition("\n")[2] for skip in skips}
for reason in sorted(reasons - {""}):
    print("Skipped:", reason)
print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
