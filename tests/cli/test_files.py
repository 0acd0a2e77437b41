"""Tests arguments, folders and names, and that an output appears whole or not at all."""

import os
import pty
import resource
import signal
import subprocess
import time

import numpy as np
import pytest

from command import COMMAND, ENVIRONMENT, ROOT, contents, refuse, run, succeed
from pictures import noise, pixels, saved


@pytest.fixture
def folder(tmp_path):
    saved(noise(16, 24, 3), tmp_path / "in.png")
    return tmp_path


@pytest.mark.parametrize("arguments, reason", [
    ("", "blur, sharpen, edges, faces or background"),
    ("smudge in.png", "must be a job"),
    ("blur", "Name a photograph"),
    ("blur in.png --sigma", "--sigma needs a value"),
    ("blur in.png --sigmas 1", "no option --sigmas"),
    ("blur in.png --sigma 10001", "from -1 to 10000"),
    ("blur in.png --sigma 1,5", '"1,5"'),
    ("blur in.png --sigma nan", '"nan"'),
    ("blur in.png --sigma=", "--sigma"),
    ("blur in.png --degree 2.5", "whole number"),
    ("blur in.png --mode smudge", "pixelate"),
    ("blur in.png --fill-color #ff0000", "0xAARRGGBB"),
    ("blur in.png --fill-color -1", "0xAARRGGBB"),
    ("blur in.png --region-invert maybe", "true|false"),
    ("blur in.png --regions 1,2,3", "box 1"),
    ("blur in.png --roi-types face", "no option"),
    ("blur in.png --find a.json", "no option"),
    ("sharpen in.png --mode fill", "no option"),
    ("faces in.png --mode sharpen", "blur|fill|pixelate"),
    ("faces in.png --keep-regions 1,2", "--keep-regions"),
    ("faces in.png --keep 3", "needs --tracks"),
    ("faces in.png --tracks a.json --keep 3-7", "as in 3,7"),
    ("faces in.png --find a.json -o b.png", "takes no"),
    ("faces . --find a.json", "single file"),
    ("blur in.png other.png -o out.png", "must be a folder"),
])
def test_wrong_arguments(folder, arguments, reason):
    assert reason in refuse(folder, *arguments.split(), status=2)


@pytest.mark.parametrize("arguments, reason", [
    ("missing.png", "No such file"),
    ("empty.jpg", "empty"),
    ("text.jpg", "damaged"),
    ("pipe", "not a plain file"),
    ("nothing", "no photograph or video"),
    ("in.png -o out.mp4", "not as .mp4"),
    ("in.png -o out", "needs an ending"),
    ("in.png -o missing/out.png", "No such file"),
    ("in.png -o text.jpg", "--overwrite"),
    ("in.png -o pipe.png --overwrite", "not a plain file"),
    ("in.png -o ./in.png --overwrite", "replace the input"),
    ("in.png -o link.png --overwrite", "replace the input"),
    ("in.png -o . --overwrite", "replace the input"),
    ("in.png --regions 0,0,4,4;30,0,4,4", "Region 2 covers none of its 24x16 pixels"),
])
def test_a_failure_says_why_and_changes_nothing(folder, arguments, reason):
    (folder / "empty.jpg").touch()
    (folder / "text.jpg").write_text("This is no picture.\n" * 10)
    (folder / "nothing").mkdir()
    (folder / "link.png").symlink_to("in.png")
    os.mkfifo(folder / "pipe")
    os.mkfifo(folder / "pipe.png")
    assert reason in refuse(folder, "blur", *arguments.split())


@pytest.mark.parametrize("job", ["blur", "sharpen", "edges", "faces", "background"])
def test_the_manual_page_names_every_option(job):
    options = [word for line in succeed(job, "--help").stdout.splitlines()
               for word in line.split()[:1] if word.startswith("--")]
    page = (ROOT / "cli/xbinomial.1").read_text().replace("\\-", "-")
    assert "--n-threads" in options and [name for name in options if name not in page] == []


@pytest.mark.parametrize("ending", ["JPG", "bmp"])
@pytest.mark.parametrize("stem", ["a[1]", "a.png[Q=1]", "x:y", "%d %s", "-a", "é \"'\n*", "\udcff",
                                  "a" * 240])
def test_a_name_is_only_text(tmp_path, stem, ending):
    saved(noise(16, 16, 3), tmp_path / f"{stem}.{ending}")
    succeed("blur", "--", f"{stem}.{ending}", cwd=tmp_path)
    written = f"{stem}-blur.{ending.replace('bmp', 'png')}"
    assert sorted(os.listdir(tmp_path)) == sorted([f"{stem}.{ending}", written])


def test_brackets_at_the_end_of_a_name(folder):
    (folder / "in.png").rename(folder / "in.png[1]")
    succeed("blur", "in.png[1]", "-o", "out[2].png", "--sigma", "0", cwd=folder)
    assert np.array_equal(pixels(folder / "out[2].png"), noise(16, 24, 3))


@pytest.fixture
def holiday(tmp_path):
    folder = tmp_path / "holiday"
    (folder / "day 2").mkdir(parents=True)
    for seed, name in enumerate(["a.png", "c.png", "day 2/a.png"]):
        saved(noise(8, 8, 3, seed=seed), folder / name)
    (folder / "notes.txt").write_text("Nothing to see.\n" * 100)
    (folder / "._a.png").write_bytes(b"\0\5\26\7")
    (folder / "circle").symlink_to(".")
    return folder


@pytest.mark.parametrize("arguments, place", [
    ("holiday", "holiday-blur"), ("holiday/", "holiday-blur"), ("holiday/.", "holiday-blur"),
    ("holiday -o new/er", "new/er"), ("holiday -o holiday/public", "holiday/public")])
def test_a_folder_is_mirrored(holiday, arguments, place):
    for again in ([], ["--overwrite"]):
        told = succeed("blur", *arguments.split(), "--sigma=0", *again, cwd=holiday.parent).stdout
        assert "notes.txt: Skipped" in told and told.endswith("Wrote 3 of 3 files.\n")
    results = holiday.parent / place
    assert sorted(contents(results)) == ["a.png", "c.png", "day 2/a.png"]
    for name in contents(results):
        assert np.array_equal(pixels(results / name), pixels(holiday / name))


def test_one_bad_file_does_not_stop_the_rest(holiday):
    (holiday / "b.png").write_bytes((holiday / "a.png").read_bytes()[:100])
    (holiday / "b.jpg").write_bytes(bytes(100))
    result = run("blur", holiday)
    assert result.returncode == 1 and result.stdout.endswith("Wrote 3 of 5 files.\n")
    assert "b.png" in result.stderr and "b.jpg" in result.stderr
    assert sorted(contents(holiday.with_name("holiday-blur"))) == ["a.png", "c.png", "day 2/a.png"]


def test_no_cut_file_passes_by_a_race_between_threads(tmp_path):
    folder = tmp_path / "cut"
    folder.mkdir()
    for ending in ("png", "jpg"):
        saved(noise(15, 40, 3), tmp_path / f"whole.{ending}")
        cut = (tmp_path / f"whole.{ending}").read_bytes()[:-100]
        for number in range(1000):
            (folder / f"{number}.{ending}").write_bytes(cut)
    assert run("blur", folder).stdout.endswith("Wrote 0 of 2000 files.\n")


def test_two_inputs_never_share_an_output(holiday):
    result = run("blur", "a.png", "day 2/a.png", "-o", "out", "--overwrite", "--sigma", "0",
                 cwd=holiday)
    assert result.returncode == 1 and "is also that of a.png" in result.stderr
    assert np.array_equal(pixels(holiday / "out/a.png"), pixels(holiday / "a.png"))


def test_a_missing_model_is_told_once(holiday, models):
    message = refuse(holiday.parent, "faces", holiday, "--model", "missing.onnx")
    assert message.count("xbinomial: ") == 1 and "missing.onnx" in message


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o444])
def test_a_replaced_file_is_as_private_as_it_was(folder, mode):
    output = folder / "in-blur.png"
    output.write_text("An earlier result")
    output.chmod(mode)
    assert "--overwrite" in refuse(folder, "blur", "in.png")
    succeed("blur", "in.png", "--overwrite", cwd=folder)
    assert output.stat().st_mode & 0o777 == mode and pixels(output).shape == (16, 24, 3)


def test_a_new_file_follows_the_umask(folder):
    succeed("blur", "in.png", cwd=folder, umask=0o027)
    assert (folder / "in-blur.png").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("ending", ["png", "jpg", "tif", "webp", "heic"])
def test_a_full_disk_leaves_the_earlier_result(folder, ending):
    (folder / f"out.{ending}").write_text("An earlier result")
    before = contents(folder)
    result = run("blur", "in.png", "-o", f"out.{ending}", "--overwrite", "--sigma", "0", cwd=folder,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)))
    assert result.returncode == 1 and "cannot be written" in result.stderr
    assert contents(folder) == before


@pytest.fixture
def long_work(tmp_path):
    """Starts work that takes minutes, and returns once its output has been begun."""
    subprocess.run([*"ffmpeg -v error -f lavfi -i color=s=640x480:d=30 -c:v ffv1".split(),
                    tmp_path / "in.mkv"], check=True)
    processes = []

    def start(**options):
        processes.append(subprocess.Popen(
            [COMMAND, *"blur in.mkv --method direct --sigma 600 --n-threads 1".split()],
            cwd=tmp_path, env=ENVIRONMENT, **options))
        while len(os.listdir(tmp_path)) == 1 and processes[-1].poll() is None:
            time.sleep(0.01)
        return processes[-1]
    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_nothing(tmp_path, long_work, number):
    process = long_work(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    process.send_signal(number)
    assert process.wait(60) == -number and os.listdir(tmp_path) == ["in.mkv"]


def test_nohup_is_obeyed_and_a_log_gets_the_time_left(long_work):
    process = long_work(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN),
                        stderr=subprocess.PIPE, text=True)
    process.send_signal(signal.SIGHUP)
    line = process.stderr.readline()
    assert line.startswith("in.mkv, writing: ") and " %, " in line and line.endswith(" left\n")


def test_a_terminal_gets_one_line_of_progress(long_work):
    terminal, other_end = pty.openpty()
    long_work(stderr=other_end)
    os.close(other_end)
    shown = b""
    while shown.count(b"left") < 2:
        shown += os.read(terminal, 1000)
    assert b"\n" not in shown and b"\r" in shown


def test_a_closed_pipe_loses_only_the_messages(holiday):
    reader, writer = os.pipe()
    os.close(reader)
    subprocess.run([COMMAND, "blur", holiday], stdout=writer, stderr=writer, check=True)
    assert sorted(contents(holiday.with_name("holiday-blur"))) == ["a.png", "c.png", "day 2/a.png"]
