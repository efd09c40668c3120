"""Runs the examples of docs/python.md in order, and compares what each prints with the text below it."""

import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "python.md"
EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.S)


@pytest.mark.filterwarnings("error::diskgraph.errors.DiskGraphWarning")
def test_the_examples_print_what_the_page_says(tmp_path, monkeypatch, capsys):
    for package in ("anndata", "geopandas", "scipy"):
        pytest.importorskip(package)
    monkeypatch.chdir(tmp_path)
    examples, names = EXAMPLE.findall(PAGE.read_text(encoding="utf-8")), {}
    assert examples
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed, code
