"""Installs fmeaweb into .venv and runs it, on any system and with nothing but Python.

python start.py [--lan] [--port N]   serve, with the example projects
python start.py COMMAND ...          any other fmeaweb command, such as rank FILE
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("fmeaweb needs Python 3.11 or newer, from https://www.python.org/downloads/")

ROOT = Path(__file__).resolve().parent
HOME = ROOT / os.environ.get("VENV", ".venv")
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install() -> None:
    stamp = HOME / ".installed"
    changed = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "constraints.txt"))
    if stamp.exists() and stamp.stat().st_mtime >= changed:
        return
    print(f"Installing into {HOME}, which takes a minute the first time.", flush=True)
    if not PYTHON.exists():
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--constraint", "constraints.txt", "--editable", "."], cwd=ROOT):
        sys.exit("fmeaweb could not be installed. The lines above say why.")
    stamp.touch()


def run(arguments: list[str]) -> int:
    serves = not arguments or arguments[0].startswith("-")
    command = [str(PYTHON), "-P", "-m", "fmeaweb", *(["serve", "--demo"] if serves else []), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


install()
sys.exit(run(sys.argv[1:]))
