"""What Windows and macOS lack is taken away here."""

import ctypes
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import pytest

from fmeaweb.formats.sheets import capped
from fmeaweb.secret import stored_secret
from tests.cases import DATA

ROOT = Path(__file__).parents[2]


def test_a_reader_is_stopped_without_a_limit_of_the_system(monkeypatch):
    monkeypatch.setattr(capped, "MEMORY", 100 << 20)
    greedy = "import time; taken = b'x' * {}; time.sleep({}); print('done', end='')"
    assert capped.run_capped([sys.executable, "-c", greedy.format(1 << 20, 0.1)], b"", 60, ROOT) == b"done"
    assert capped.run_capped([sys.executable, "-c", greedy.format(200 << 20, 20)], b"", 60, ROOT) is None
    with pytest.raises(subprocess.TimeoutExpired):
        capped.run_capped([sys.executable, "-c", greedy.format(1, 60)], b"", 0.2, ROOT)


def test_processes_agree_on_a_secret_key_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(stored_secret, [tmp_path / "secret-key"] * 8))
    assert (len(key), (tmp_path / "secret-key").stat().st_mode & 0o077) == (67, 0)


def _heed_permissions():
    ctypes.CDLL(None).prctl(24, 1)  # drops CAP_DAC_OVERRIDE, by which root writes anywhere


@pytest.mark.parametrize("inside", ["", "new"])
def test_a_read_only_data_folder_gets_one_sentence(sqlite_site, tmp_path, inside):
    (folder := tmp_path / "locked").mkdir(0o500)
    site = sqlite_site(FMEAWEB_DATA_DIR=str(folder / inside))
    done = subprocess.run(
        [site.program, "serve"],
        env=site.environment,
        preexec_fn=_heed_permissions,
        capture_output=True,
        text=True,
        timeout=60,
    )
    reason = f"fmeaweb cannot write to its data folder {folder / inside} (Permission denied),"
    assert (done.returncode, done.stderr) == (1, f"{reason} so set FMEAWEB_DATA_DIR to another.\n")


def test_the_version_is_ours(sqlite_site):
    assert sqlite_site().command("--version").stdout == f"fmeaweb {version('fmeaweb')}\n"


def test_python_alone_runs_any_command(tmp_path):
    for name in ("start.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    # An environment that is installed already, so that the test needs no network.
    (tmp_path / ".venv/bin").mkdir(parents=True)
    (python := tmp_path / ".venv/bin/python").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"')
    python.chmod(0o700)
    (tmp_path / ".venv/.installed").touch()
    command = [sys.executable, "-S", tmp_path / "start.py", "rank", "merged-cells.xlsx", "--method", "rpn"]
    assert subprocess.check_output(command, cwd=DATA / "worksheets", text=True, env={}).startswith("RPN (rpn)")
