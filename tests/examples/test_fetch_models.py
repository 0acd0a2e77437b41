"""Tests the model fetcher against a server on the loopback address.

What runs is a copy of the command, with that server and made-up files in the place of the real
ones, so that no test can reach the real address.
"""

import hashlib
import os
import re
import runpy
import socket
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

COMMAND = Path(__file__).resolve().parents[2] / "tools/xbinomial-fetch-models"
DEFINITIONS = runpy.run_path(str(COMMAND))
MODELS = DEFINITIONS["MODELS"]
FACES = MODELS["faces"].file_name
FILES = {model.file_name: name[0].encode() * model.size for name, model in MODELS.items()}


def whole(request, data):
    request.send_response(200)
    request.send_header("Content-Length", str(len(data)))
    request.end_headers()
    request.wfile.write(data)


def cut_short(request, data):
    request.send_response(200)
    request.send_header("Content-Length", str(len(data)))
    request.end_headers()
    request.wfile.write(data[:1000])


def endless(piece, pause):
    def answer(request, _):
        request.send_response(200)
        request.end_headers()
        while True:
            request.wfile.write(piece)
            time.sleep(pause)
    return answer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        try:
            self.server.answer(self, FILES[self.path.rpartition("/")[2]])
        except ConnectionError:
            pass  # The command hangs up on an endless answer.


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.answer = [], whole
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    def run(*names, port=server.server_port, seconds=30, **variables):
        text = COMMAND.read_text().replace(DEFINITIONS["HOST"], f"http://127.0.0.1:{port}")
        text = re.sub(r"(?m)^SECONDS_ALLOWED = .*", f"SECONDS_ALLOWED = {seconds}", text)
        for model in MODELS.values():
            text = text.replace(model.sha256, hashlib.sha256(FILES[model.file_name]).hexdigest())
        assert re.findall(r"\w+://([^:/\"]*)", text) == ["127.0.0.1"]
        environment = {"HOME": tmp_path / "home", "XDG_DATA_DIRS": tmp_path / "system", **variables}
        return subprocess.run([sys.executable, "-c", text, *names], env=environment, cwd=tmp_path,
                              capture_output=True, text=True, timeout=60)
    return run


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def put(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def test_fetches_both_from_their_commits_and_gives_credit(fetch, server, tmp_path):
    result = fetch()
    assert result.returncode == 0, result.stderr
    assert files_in(tmp_path / "home/.local/share/xbinomial/models") == FILES
    assert len(server.requests) == 2
    assert all(re.fullmatch(r"/[^/]+/[^/]+/[0-9a-f]{40}/.+", path) for path in server.requests)
    assert all(words in result.stdout for words in ["Shiqi Yu", "Google", "Apache License 2.0"])


@pytest.mark.parametrize("name, words", [
    ("faces", "libfacedetection.train, is under the Apache License 2.0"),
    ("background", "obs-backgroundremoval, is under the GNU General Public License 3.0")])
def test_names_the_licence_of_the_repository_before_it_downloads(fetch, name, words):
    assert words in fetch(name).stdout.partition("Downloading")[0]


def test_the_background_brings_the_face_model_too(fetch, tmp_path):
    assert fetch("background", XBINOMIAL_MODELS="own").returncode == 0
    assert files_in(tmp_path / "own") == FILES


def test_the_library_expects_the_same_files():
    source = (COMMAND.parents[1] / "networks/models.cpp").read_text()
    rows = re.findall(r'fetchName = "(.*)",\s*.fileName = "(.*)",\s*.sha256 = "(.*)"', source)
    assert rows == [(name, model.file_name, model.sha256) for name, model in MODELS.items()]


@pytest.mark.parametrize("variables, folder", [
    ({"XDG_DATA_HOME": "data"}, "data/xbinomial/models"),
    ({"XDG_DATA_HOME": "data", "XBINOMIAL_MODELS": "own"}, "own")])
def test_writes_only_the_named_model_where_it_is_told(fetch, tmp_path, variables, folder):
    assert fetch("faces", **variables).returncode == 0
    assert files_in(tmp_path) == {f"{folder}/{FACES}": FILES[FACES]}


@pytest.mark.parametrize("folder", ["own", "data/xbinomial/models", "second/xbinomial/models"])
def test_downloads_nothing_that_is_there(fetch, server, tmp_path, folder):
    put(tmp_path / folder / FACES, FILES[FACES])
    result = fetch("faces", XBINOMIAL_MODELS="own", XDG_DATA_HOME="data",
                   XDG_DATA_DIRS="first:second")
    assert (result.returncode, result.stderr, server.requests) == (0, "", [])


def test_replaces_a_damaged_file(fetch, tmp_path):
    put(tmp_path / "own" / FACES, FILES[FACES][:-1] + b"x")
    assert fetch("faces", XBINOMIAL_MODELS="own").returncode == 0
    assert files_in(tmp_path / "own") == {FACES: FILES[FACES]}


def test_warns_of_a_damaged_file_that_hides_the_right_one(fetch, server, tmp_path):
    put(tmp_path / "own" / FACES, b"damaged")
    put(tmp_path / "system/xbinomial/models" / FACES, FILES[FACES])
    assert f"own/{FACES} first" in fetch("faces", XBINOMIAL_MODELS="own").stderr
    assert server.requests == []


@pytest.mark.parametrize("answer, reason", [
    (lambda request, data: whole(request, data[:-1] + b"x"), "SHA-256"),
    (cut_short, "after 1000 of"),
    (lambda request, _: request.send_error(404), "404"),
    (endless(b"f" * 65536, 0), "SHA-256"),
    (endless(b"f", 0.1), "more than 2 s"),
], ids=["wrong hash", "cut short", "not found", "too large", "too slow"])
def test_a_bad_download_leaves_nothing(fetch, server, tmp_path, answer, reason):
    server.answer = answer
    result = fetch("faces", seconds=2, XBINOMIAL_MODELS="own")
    assert result.returncode == 1 and reason in result.stderr and "Traceback" not in result.stderr
    assert os.listdir(tmp_path / "own") == []


def test_a_refused_connection(fetch, tmp_path):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        result = fetch("faces", port=not_listening.getsockname()[1])
    assert result.returncode == 1 and "refused" in result.stderr
    assert files_in(tmp_path) == {}


def test_a_folder_that_cannot_be_written(fetch, server, tmp_path):
    # Permissions would not stop root, but a file in the folder's place does.
    put(tmp_path / "file", b"")
    result = fetch("faces", XBINOMIAL_MODELS="file/models")
    assert result.returncode == 1 and "cannot write file/models" in result.stderr
    assert server.requests == []


def test_offline(fetch, server):
    result = fetch("faces", XBINOMIAL_OFFLINE="1")
    assert result.returncode == 1 and "XBINOMIAL_OFFLINE" in result.stderr
    assert server.requests == []


def test_an_unknown_name(fetch, server):
    result = fetch("faces", "plates")
    assert result.returncode == 2 and "plates" in result.stderr
    assert server.requests == []
