"""From a fresh clone to a plan, or to the tests, in one command. It needs only Python and pip's index.

python3 install/run.py example [NAME]    plans an example into NAME.xlsx (default: tiny)
python3 install/run.py test [OPTIONS]    runs the tests
"""

import hashlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
SIDE_BY_SIDE = ("--numprocesses", "2", "--dist", "loadfile")  # a file's tests share their solved plants


def call(*command: object, cure: str = "") -> None:
    if status := subprocess.call([str(part) for part in command]):
        sys.exit(cure or status)


def set_up(extras: str) -> None:
    """Once for each state of pyproject.toml."""
    wanted = f"{ROOT}{extras}"
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + wanted.encode()).hexdigest()[:16]
    stamp = ENVIRONMENT / f"installed-{digest}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Setting up {ENVIRONMENT}. This takes a minute, once.", flush=True)
    call(
        sys.executable,
        "-m",
        "venv",
        ENVIRONMENT,
        cure="Python made no environment. On Debian, install python3-venv.",
    )
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    call(
        *pip,
        "--editable",
        wanted,
        cure="The installation failed. Check that pip can reach its package index.",
    )
    call(PYTHON, "-m", "xlplanner.plants.compiling")
    stamp.touch()


def plan_example(name: str = "tiny") -> None:
    set_up("")
    book = f"{name}.xlsx"
    if not Path(book).exists():
        call(PYTHON, "-m", "xlplanner", "new", name, book)
    call(PYTHON, "-m", "xlplanner", "solve", book)


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is the first thing that any Python runs)
        sys.exit("xlplanner needs Python 3.11 or later. Install it from python.org, and run this with it.")
    if arguments[:1] == ["example"] and len(arguments) <= 2:
        plan_example(*arguments[1:])
    elif arguments[:1] == ["test"]:
        set_up("[test]")
        sys.exit(subprocess.call([str(PYTHON), "-m", "pytest", *SIDE_BY_SIDE, *arguments[1:]], cwd=ROOT))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
