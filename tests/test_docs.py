import re
import shutil
import subprocess
from pathlib import Path

from engine import METHODS
from fmeaweb.document import schema
from fmeaweb.document.validation import read_document
from tests.services import require

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[1]


def test_the_engine_example_runs():
    names = {}
    exec(example("engine.md", "python"), names)
    assert names["first"]["failure_mode"] == "Shaft cracks"


def test_the_api_example_prints_what_the_page_says(site):
    require(shutil.which("curl") and shutil.which("jq"), "curl or jq")
    environment = site.environment | {"SITE": site.url, "TOKEN": site.token, "no_proxy": "127.0.0.1"}
    printed = subprocess.check_output(["bash", "-ec", example("api.md", "sh")], env=environment, text=True, timeout=120)
    assert printed == example("api.md", "text")


def test_the_document_example_is_valid_and_every_field_is_described():
    assert read_document(example("import-export.md", "json").encode(), is_file=True).name == "Pump"
    text = (DOCS / "import-export.md").read_text()
    parts = [part for part in schema.Part.__subclasses__() if part.__module__ == schema.__name__]
    assert [name for part in parts for name in part.__struct_fields__ if f"`{name}`" not in text] == []


def test_every_method_and_option_is_described():
    text = (DOCS / "methods.md").read_text()
    for method in METHODS.values():
        assert all(f"`{key}" in text for key in (method.key, *(option.key for option in method.options)))


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for path, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
            assert not anchor or anchor in [re.sub(r"\W+", "-", title.lower()) for title in titles], (page.name, anchor)


def test_the_architecture_names_files_and_functions_that_exist():
    text = (DOCS / "architecture.md").read_text()
    found = re.findall(r"(?:`([\w.]+)` in )?`([\w/]+\.(?:py|js))`", text)
    assert len(found) > 20
    for name, path in found:
        (file,) = (folder / path for folder in (ROOT, ROOT / "fmeaweb") if (folder / path).exists())
        assert name.split(".")[-1] in file.read_text(), (name, path)
