"""Where a compiled search is kept, and getting it there without keeping the planner waiting."""

import contextlib
import functools
import hashlib
import importlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import filelock
import platformdirs

_SECONDS_KEPT = 30 * 24 * 3600  # for what other versions have compiled
_HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Cache:
    """For a package that holds all of one compiled search. Its `rehearsal.rehearse()` calls every entry once."""

    package: str

    @property
    def folder(self) -> Path | None:
        """The user's own, since the package's may be read-only. None if nothing can be written there."""
        return _folder_for(self.package)

    @property
    def is_filled(self) -> bool:
        return self.folder is not None and (self.folder / "filled").exists()

    def fill(self) -> None:
        """Returns when the search is compiled, by this process or by another."""
        lock = filelock.FileLock(self.folder / "lock") if self.folder else contextlib.nullcontext()
        with lock:
            if self.is_filled:
                return
            importlib.import_module(f"{self.package}.rehearsal").rehearse()
            if self.folder:
                (self.folder / "filled").touch()
                _forget_old()

    def fill_beside(self) -> "subprocess.Popen[bytes] | None":
        """In a child process, which a worker takes along when it ends."""
        if self.folder is None or self.is_filled:
            return None
        search_path = os.pathsep.join(str(Path(own).resolve()) for own in sys.path)
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, self.package],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": search_path},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def root() -> Path:
    return Path(
        os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("xlplanner", appauthor=False)
    )


@functools.cache
def _folder_for(package: str) -> Path | None:
    path = root() / f"compiled-{_fingerprint(package)}"
    try:
        path.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path).close()
    except OSError:
        return None
    return path


def _fingerprint(package: str) -> str:
    """numba notices a change to a function's own file, but not to the files of those that it calls."""
    own = _HERE.parents[2].joinpath(*package.split("."))
    facts = [sys.version, version("numba"), platform.machine()]
    facts += [platform.node()] * (
        sys.platform != "darwin"
    )  # homes may be shared; a Mac's name follows its network
    facts += [
        f"{path} {path.stat().st_mtime_ns}" for place in (_HERE, own) for path in sorted(place.glob("*.py"))
    ]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16]


def _forget_old() -> None:
    for other in root().glob("compiled-" + "[0-9a-f]" * 16):
        with contextlib.suppress(OSError):
            if time.time() - other.stat().st_mtime > _SECONDS_KEPT:
                shutil.rmtree(other)


if __name__ == "__main__":
    Cache(sys.argv[1]).fill()
