"""Reads the CPU quota of this process's control group, which is how containers limit cores."""

import math
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def _read(file: Path) -> str:
    try:
        return file.read_text(errors="surrogateescape")
    except OSError:
        return ""


def _groups(root: Path) -> Iterator[Path]:
    """Yield the folders of the process's group and its ancestors, any of which may have a quota."""
    own = {}
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            own["cgroup2"] = PurePosixPath(path)
        elif "cpu" in controllers.split(","):
            own["cgroup"] = PurePosixPath(path)

    for line in _read(root / "proc/self/mountinfo").splitlines():
        fields = line.split(" ")
        top, mount_point, kind, options = fields[3], fields[4], fields[-3], fields[-1]
        if kind not in own or (kind == "cgroup" and "cpu" not in options.split(",")):
            continue
        # A container mounts only a part of the tree, and may know its own group by another name.
        below = own[kind].relative_to(top) if own[kind].is_relative_to(top) else PurePosixPath()
        for group in (below, *below.parents):
            yield root / mount_point.lstrip("/") / group


def _cores_of(group: Path) -> int | None:
    both = (_read(group / "cpu.max")
            or f"{_read(group / 'cpu.cfs_quota_us')} {_read(group / 'cpu.cfs_period_us')}")
    try:
        quota, period = map(int, both.split())
    except ValueError:  # The files are missing, or hold cgroup v2's "max".
        return None
    return math.ceil(quota / period) if quota > 0 and period > 0 else None


def cores(root: Path = Path("/")) -> int | None:
    """Return the tightest quota, rounded up to whole cores, or None if there is none to be read."""
    try:
        return min(filter(None, map(_cores_of, _groups(root))), default=None)
    except (ValueError, IndexError):  # Sandboxes imitate /proc, not always closely.
        return None
