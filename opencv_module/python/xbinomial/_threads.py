"""Decides how many threads a call may use."""

import functools
import os
import sys
from collections.abc import Callable

from . import _arguments, _cgroup

# Fewer samples hardly repay a second thread, so the limits are not even looked up.
FEWEST_SAMPLES = 1 << 16

_chosen = 0

# Reading the quota takes longer than most blurs do. A forked child may be put in another group.
_quota = functools.cache(_cgroup.cores)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_quota.cache_clear)


def _checked(name: str, value: int) -> int:
    number = _arguments.whole(name, value)
    if number < 0:
        raise ValueError(f"{name} is {number}, but must be 0 (the default) or more")
    return number


def _from_environment() -> int:
    # OpenMP takes a list, whose first number is for the outermost loops.
    first = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(first) if first.isdecimal() and len(first) < 10 else 0


def _allowed_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _quota() or sys.maxsize)


def set_num_threads(n: int) -> None:
    """Set what threads=0 means in this process. 1 starts no threads, and 0 undoes the setting."""
    global _chosen
    _chosen = _checked("n", n)


def get_num_threads() -> int:
    """Return what threads=0 means.

    That is the number given to set_num_threads(), or else OMP_NUM_THREADS, or else the cores that
    the CPU affinity and the cgroup's quota allow.
    """
    return _chosen or _from_environment() or _allowed_cores()


def within_cv2() -> int:
    """Return get_num_threads(), but no more than cv2 would use, if the program has imported it."""
    theirs = getattr(sys.modules.get("cv2"), "getNumThreads", None)
    return min(get_num_threads(), max(int(theirs()), 1)) if theirs else get_num_threads()


def count(threads: int, samples: int, default: Callable[[], int] = get_num_threads) -> int:
    """Return the number of threads that a call's `threads` argument means."""
    return _checked("threads", threads) or (1 if samples < FEWEST_SAMPLES else default())
