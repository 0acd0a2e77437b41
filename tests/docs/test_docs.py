"""Runs the code blocks of the docs. Test elements stand in for cameras and displays."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STAND_INS = {"v4l2src": "videotestsrc num-buffers=5", "autovideosink": "fakesink"}
# The other commands install and test, which the rest of CI does.
RUNNABLE = ("gst-", "GST_", "build/examples/", "examples/demo", "/usr/bin/python3 examples/")


def blocks(language):
    return [block for page in PAGES
            for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)]


def run(command, folder):
    headless = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    result = subprocess.run(command, cwd=folder, env=headless, stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("docs")
    for name in ("build", "examples", ".ci"):
        (path / name).symlink_to(ROOT / name)
    photo = cv2.imread(str(ROOT / "docs/images/faces.jpg"))
    cv2.imwrite(str(path / "photo.jpg"), photo)
    subject = np.where(photo[..., 2] > 150, 255, 0).astype(np.uint8)
    cv2.imwrite(str(path / "subject.png"), subject)
    for name in ("mask.png", "person.png"):
        cv2.imwrite(str(path / name), cv2.resize(subject, (256, 144)))
    run(["gst-launch-1.0", *"""filesrc location=photo.jpg ! jpegdec ! imagefreeze num-buffers=8
        ! video/x-raw,framerate=25/1 ! videoconvert ! avenc_mpeg4 ! mp4mux
        ! filesink location=clip.mp4""".split()], path)
    run(["gst-launch-1.0", *"""filesrc location=person.png ! pngdec ! imagefreeze num-buffers=3
        ! video/x-raw,framerate=10/1 ! matroskamux ! filesink location=person.mkv""".split()], path)
    return path


@pytest.mark.parametrize("command", [
    line for block in blocks("sh") for line in block.replace("\\\n", " ").splitlines()
    if line.startswith(RUNNABLE)])
def test_command(command, folder):
    for element, stand_in in STAND_INS.items():
        command = command.replace(element, stand_in)
    run(["bash", "-c", command.replace("examples/demo", shlex.quote(f"{ROOT}/examples/demo"))],
        folder)


@pytest.mark.parametrize("block", blocks("python"))
def test_python(block, folder):
    run([sys.executable, "-c", block], folder)


@pytest.mark.parametrize("block", blocks("cpp"))
def test_cpp(block, folder):
    includes = "".join(re.findall(r"^#include.*\n", block, re.M))
    body = re.sub(r"^#include.*\n", "", block, flags=re.M)
    (folder / "snippet.cpp").write_text(f"{includes}int main() {{\n{body}}}\n")
    flags = subprocess.check_output(["pkg-config", "--cflags", "opencv4"], text=True).split()
    for part in ("core", "opencv_module"):
        flags += [f"-I{ROOT / part}/include", f"-L{BUILD / part}", f"-Wl,-rpath,{BUILD / part}"]
    run(["g++", "-std=c++17", "snippet.cpp", *flags, "-lopencv_xbinomial", "-lxbinomial",
         "-lopencv_core", "-lopencv_imgcodecs", "-o", "snippet"], folder)
    run(["./snippet"], folder)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
