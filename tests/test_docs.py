import importlib
import re
import shlex
import sys

import pytest

import problems.kinds
from problems.examples import examples
from tests import files
from tests.support import ROOT
from tools import reference

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(sh|toml|python)\n(.*?)^```")


@pytest.fixture
def kinds_folder(tmp_path, monkeypatch):
    """Stands for problems/kinds, so that a page can add a kind."""
    (folder := tmp_path / "problems/kinds").mkdir(parents=True)
    monkeypatch.setattr(problems.kinds, "__path__", [*problems.kinds.__path__, str(folder)])
    yield
    for path in folder.glob("*.py"):
        sys.modules.pop(f"problems.kinds.{path.stem}", None)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.stem
)
def test_the_blocks_of_a_page_run_in_order(page, cli, tmp_path, kinds_folder):
    (tmp_path / "meter.csv").write_text(
        files.stamped(files.HOURS, files.LOAD, heading="Time,Power")
    )
    for language, code in BLOCK.findall(page.read_text()):
        if named := re.match(r"# (\S+\.(toml|py))\n", code):
            (tmp_path / named[1]).write_text(code)
            importlib.invalidate_caches()
        elif language == "python":
            exec(code, {})
        else:
            assert language == "sh"
            for command in re.findall(r"\bhearthgrid (.*)", code):
                done = cli(*shlex.split(command))
                assert done.code == 0, (command, done.err)
                assert not re.search(r"\d+ (failed|infeasible)", done.out)


def test_the_reference_is_that_of_the_schemas():
    assert reference.PAGE.read_text() == reference.page(), "Run: python -m tools.reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in {re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles}, anchor


def test_each_example_has_its_results_and_they_are_small():
    stored = list((ROOT / "results/examples").glob("*/*"))
    wanted = {
        (name, file) for name in examples() for file in ("summary.txt", "front.csv", "front.png")
    }
    assert {(path.parent.name, path.name) for path in stored} == wanted
    assert sum(path.stat().st_size for path in stored) < 3e6
