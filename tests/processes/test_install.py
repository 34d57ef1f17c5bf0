import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.services import eventually

ROOT = Path(__file__).parents[2]


def _quietly(*command, **more):
    done = subprocess.run(command, capture_output=True, text=True, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def _wheel(folder):
    _quietly(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", [_wheel, lambda folder: f"git+file://{ROOT}"], ids=["wheel", "git"])
def test_an_installed_copy_serves_styled_pages_and_rankings(source, sqlite_site, tmp_path):
    home = tmp_path / "environment"
    _quietly(sys.executable, "-m", "venv", "--without-pip", home)
    # The dependencies are borrowed, so the test needs no network. The checkout stays off the path.
    (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = home / "bin/python"
    _quietly(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        source(tmp_path),
        cwd=home,
    )
    assert str(home) in _quietly(python, "-c", "import fmeaweb; print(fmeaweb.__file__)", cwd=home)

    site = sqlite_site()
    site.program = home / "bin/fmeaweb"
    site.serve("--demo").sign_up()
    projects = site.api("GET", "projects/")["results"]
    assert len(projects) == 5
    page = eventually(
        lambda: 'id="ranking"' in (text := site.http.get(f"{site.url}/projects/{projects[0]['id']}/").text) and text
    )
    assert page.index("Foreign objects") < page.index("High engine temperature")
    link = site.experts(f"projects/{projects[0]['id']}/")
    assert "Sprache" in site.http.get(next(iter(link.values()))["link"], headers={"Accept-Language": "de"}).text
    assert "--accent" in site.http.get(site.url + re.search(r'stylesheet" href="([^"]+)', page)[1]).text
