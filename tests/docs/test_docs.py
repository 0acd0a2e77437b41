"""Runs the code blocks of the docs. Test elements stand in for cameras and displays."""

import re
import shlex
import shutil
import subprocess
import sys

import cv2
import numpy as np
import pytest

from media_files import duration
from programs import BUILD, ENVIRONMENT, ROOT, needs_models

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STAND_INS = {"v4l2src": "videotestsrc num-buffers=5", "autovideosink": "fakesink",
             "v4l2sink device=/dev/video10": "fakesink"}
# The other commands install and test, which the rest of CI does.
RUNNABLE = ("gst-", "GST_", "build/examples/", "examples/demo", "/usr/bin/python3 examples/",
            "tools/xbinomial-", "xbinomial ")
USES_MODELS = r"xbinomial ?(faces|background|-fetch-models)|--faces|--background|FaceHider"


def blocks(language):
    return [block for page in PAGES
            for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)]


def cases(texts):
    return [pytest.param(text, marks=[needs_models] if re.search(USES_MODELS, text) else [])
            for text in texts]


COMMANDS = [line for block in blocks("sh") for line in block.replace("\\\n", " ").splitlines()
            if line.startswith(RUNNABLE)]
RTSP_RECIPES = [line for line in COMMANDS if "$CAMERA" in line]


def with_stand_ins(text):
    for element, stand_in in STAND_INS.items():
        text = text.replace(element, stand_in)
    return text


def run(command, folder, seconds=300):
    result = subprocess.run(command, cwd=folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, timeout=seconds)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("docs")
    for name in ("build", "examples", "tools", ".ci"):
        (path / name).symlink_to(ROOT / name)
    photo = cv2.imread(str(ROOT / "docs/images/faces.jpg"))
    cv2.imwrite(str(path / "photo.jpg"), photo)
    (path / "holiday").mkdir()
    cv2.imwrite(str(path / "holiday/photo.jpg"), photo)
    subject = np.where(photo[..., 2] > 150, 255, 0).astype(np.uint8)
    cv2.imwrite(str(path / "subject.png"), subject)
    for name in ("mask.png", "person.png"):
        cv2.imwrite(str(path / name), cv2.resize(subject, (256, 144)))
    run(["gst-launch-1.0", *"""filesrc location=photo.jpg ! jpegdec ! imagefreeze num-buffers=8
        ! video/x-raw,framerate=25/1 ! videoconvert ! avenc_mpeg4 ! mp4mux
        ! filesink location=clip.mp4""".split()], path)
    shutil.copy(path / "clip.mp4", path / "person.mkv")
    return path


@pytest.mark.parametrize("command", cases(line for line in COMMANDS if line not in RTSP_RECIPES))
def test_command(command, folder):
    command = with_stand_ins(command)
    run(["bash", "-c", command.replace("examples/demo", shlex.quote(f"{ROOT}/examples/demo"))],
        folder)


@pytest.mark.parametrize("recipe", cases(RTSP_RECIPES))
def test_a_network_camera_is_recorded(recipe, tmp_path):
    with subprocess.Popen([sys.executable, ROOT / "tests/docs/rtsp_camera.py"], env=ENVIRONMENT,
                          stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            run(["bash", "-c", f"CAMERA={shlex.quote(address)}; {recipe}"], tmp_path, seconds=120)
        finally:
            server.terminate()
    output = tmp_path / re.search(r"filesink location=(\S+)", recipe)[1]
    assert duration(output) == pytest.approx(2, abs=0.5)


@pytest.mark.parametrize("block", cases(blocks("python")))
def test_python(block, folder):
    if "FaceHider" in block:
        pytest.importorskip("onnxruntime")
    run([sys.executable, "-c", with_stand_ins(block)], folder)


def test_boxes_from_python_are_blurred(folder):
    block, = [block for block in blocks("python") if "def detect" in block]
    block = block.replace("v4l2src", "videotestsrc num-buffers=3 pattern=checkers-2")
    run([sys.executable, "-c", block.replace("autovideosink", "filesink location=boxed.bgr")],
        folder)
    frames = np.fromfile(folder / "boxed.bgr", np.uint8).reshape(3, 240, 320, 3)[..., 1]
    assert np.ptp(frames[:, 40:130, :110]) < 10 and np.ptp(frames[:, 40:130, 110:114]) > 200


@pytest.mark.parametrize("block", cases(blocks("cpp")))
def test_cpp(block, folder):
    includes = "".join(re.findall(r"^#include.*\n", block, re.M))
    body = re.sub(r"^#include.*\n", "", block, flags=re.M)
    (folder / "snippet.cpp").write_text(f"{includes}int main() {{\n{body}}}\n")
    flags = subprocess.check_output(["pkg-config", "--cflags", "opencv4"], text=True).split()
    for part in ("core", "opencv_module", "opencv_module/networks"):
        flags += [f"-I{ROOT / part}/include", f"-L{BUILD / part}", f"-Wl,-rpath,{BUILD / part}"]
    run(["g++", "-std=c++17", "snippet.cpp", *flags, "-lopencv_xbinomial", "-lxbinomial",
         "-lopencv_xbinomial_networks", "-lopencv_core", "-lopencv_imgcodecs", "-o", "snippet"],
        folder)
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
