"""Tests the limits on threads. A started thread stays, so tests that count them use a child."""

import os
import subprocess
import sys

import pytest

import xbinomial
from xbinomial import _cgroup, _threads

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and CPU affinity")

BLUR = "xbinomial.blur(image, 2)"
GAUSSIAN = "xbinomial.GaussianBlur(image, (5, 5), 0)"
GAUSSIAN_OF_VIEW = "xbinomial.GaussianBlur(image.T, (5, 5), 0)"
OTHERS = "xbinomial.sharpen(image, 2); xbinomial.edges(image, 2); xbinomial.gradient(image, 2)"


@pytest.fixture(autouse=True)
def no_limits(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    yield
    xbinomial.set_num_threads(0)


def threads_started(setup, *calls):
    program = f"""
import os, numpy, xbinomial
image = numpy.zeros((1000, 1000), numpy.uint8)
{setup}
before = set(os.listdir("/proc/self/task"))
{"; ".join(calls)}
print(len(set(os.listdir("/proc/self/task")) - before))
"""
    return int(subprocess.check_output([sys.executable, "-c", program]))


@on_linux
@pytest.mark.parametrize("image, sigma, started", [
    ("image[:300, :300]", 2, 0), ("image", 2, 1), ("image", 100, 0),
    ("image.reshape(-1, 100, 100, 1)[:4]", 2, 0), ("image.reshape(-1, 100, 100, 1)", 2, 1),
])
def test_threads_start_only_where_they_repay_it(image, sigma, started):
    call = f"xbinomial.blur({image}, {sigma}, threads=2)"
    assert threads_started("del os.environ['XBINOMIAL_SMALLEST_BAND']", call) == started


@on_linux
@pytest.mark.parametrize("setup, started", [
    ("xbinomial.set_num_threads(1)", 0),
    ("xbinomial.set_num_threads(3)", 2),
    ("os.environ['OMP_NUM_THREADS'] = '1'", 0),
    ("os.environ['OMP_NUM_THREADS'] = '3'", 2),
    ("os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])", 0),
    ("xbinomial._threads._quota = lambda: 1", 0),
])
def test_every_function_obeys_the_limit(setup, started):
    assert threads_started(setup, BLUR, GAUSSIAN, GAUSSIAN_OF_VIEW, OTHERS) == started


@on_linux
@pytest.mark.parametrize("source", ["image", "image.T"])
@pytest.mark.parametrize("limit, threads", [(1, 3), (3, 1)])
def test_the_threads_argument_comes_first(source, limit, threads):
    call = f"xbinomial.GaussianBlur({source}, (5, 5), 0, threads={threads})"
    assert threads_started(f"xbinomial.set_num_threads({limit})", call) == threads - 1


@on_linux
@pytest.mark.parametrize("ours, theirs, calls, started", [
    (3, 1, [GAUSSIAN, GAUSSIAN_OF_VIEW], 0),
    (3, 2, [GAUSSIAN], 1),
    (3, 2, [GAUSSIAN_OF_VIEW], 1),
    (1, 2, [GAUSSIAN, GAUSSIAN_OF_VIEW], 0),
    (3, 1, [BLUR], 2),
])
def test_gaussian_blur_stays_within_cv2s_threads(ours, theirs, calls, started):
    pytest.importorskip("cv2")
    setup = f"import cv2; cv2.setNumThreads({theirs}); xbinomial.set_num_threads({ours})"
    assert threads_started(setup, *calls) == started


def test_the_setting_comes_before_the_environment_and_that_before_the_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    for quota, expected in ((None, 8), (20, 8), (3, 3)):
        monkeypatch.setattr(_threads, "_quota", lambda: quota)
        assert xbinomial.get_num_threads() == expected
    for text, expected in (("", 3), ("0", 3), ("-2", 3), ("many", 3), (" 6,2", 6), ("12", 12)):
        monkeypatch.setenv("OMP_NUM_THREADS", text)
        assert xbinomial.get_num_threads() == expected
    xbinomial.set_num_threads(5)
    assert xbinomial.get_num_threads() == 5
    xbinomial.set_num_threads(0)
    assert xbinomial.get_num_threads() == 12


@pytest.mark.parametrize("n, error", [(-1, ValueError), (1.5, TypeError), (2**31, ValueError)])
def test_a_bad_setting_is_refused(n, error):
    xbinomial.set_num_threads(5)
    with pytest.raises(error, match=f"n is {n}"):
        xbinomial.set_num_threads(n)
    assert xbinomial.get_num_threads() == 5


def version_2(group, quotas, top="/"):
    return {"proc/self/cgroup": f"0::{group}\n",
            "proc/self/mountinfo": "20 1 8:1 / / rw - ext4 /dev/root rw\n"
                                   f"30 20 0:26 {top} /cg rw shared:4 - cgroup2 cgroup2 rw\n",
            **{f"cg/{folder}/cpu.max": f"{quota} 100000\n" for folder, quota in quotas.items()}}


def version_1(group, quotas, top="/"):
    return {"proc/self/cgroup": f"4:cpu,cpuacct:{group}\n3:cpuset:/other\n0::/\n",
            "proc/self/mountinfo": f"30 20 0:26 {top} /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                                   "31 20 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                                   "32 20 0:28 / /cg/unified rw - cgroup2 cgroup2 rw\n",
            **{f"cg/cpu/{folder}/cpu.cfs_period_us": "100000\n" for folder in quotas},
            **{f"cg/cpu/{folder}/cpu.cfs_quota_us": f"{-1 if quota == 'max' else quota}\n"
               for folder, quota in quotas.items()}}


def cores_with(files, root):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return _cgroup.cores(root)


@pytest.mark.parametrize("version", [version_1, version_2])
@pytest.mark.parametrize("group, quotas, top, cores", [
    ("/", {".": 200000}, "/", 2),
    ("/", {".": 150000}, "/", 2),
    ("/", {".": 1000}, "/", 1),
    ("/", {".": "max"}, "/", None),
    ("/", {}, "/", None),
    ("/pod/job", {"pod": 300000, "pod/job": "max", "other": 100000}, "/", 3),
    ("/pod/job", {"pod": 300000, "pod/job": 500000}, "/", 3),
    ("/pod/a:b", {"pod": 300000, "pod/a:b": 200000}, "/", 2),
    ("/docker/1/job", {".": 400000, "job": 200000}, "/docker/1", 2),
    ("/", {".": 400000}, "/docker/1", 4),
])
def test_the_quota_is_the_tightest_above_the_process(tmp_path, version, group, quotas, top, cores):
    assert cores_with(version(group, quotas, top), tmp_path) == cores


@pytest.mark.parametrize("files", [
    {}, {"proc/self/cgroup": "nonsense\n"}, {**version_2("/", {}), "proc/self/mountinfo": "1 2\n"},
    {**version_2("/", {}), "cg/cpu.max": "100000 0\n"}, version_2("/", {".": "some"})])
def test_what_cannot_be_read_is_no_quota(tmp_path, files):
    assert cores_with(files, tmp_path) is None
