"""Runs each page's Python examples in order, and compares what each prints with the text below it."""

import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.S)


@pytest.mark.filterwarnings("error::diskgraph.errors.DiskGraphWarning")
@pytest.mark.parametrize(
    "page, packages",
    [("README.md", ""), ("docs/python.md", "anndata geopandas scipy"), ("docs/dask.md", "dask h5py pandas")],
)
def test_the_examples_print_what_the_page_says(page, packages, tmp_path, monkeypatch, capsys):
    for package in packages.split():
        pytest.importorskip(package)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    examples, names = EXAMPLE.findall((ROOT / page).read_text(encoding="utf-8")), {}
    assert examples
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed, code
