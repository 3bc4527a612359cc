"""Every notebook runs, at its small size, on the public API alone."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from programs import need_renderer

import hullgirder

NOTEBOOKS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook(path, tmp_path, monkeypatch):
    notebook = nbformat.read(path, 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells), "commit notebooks without their outputs"
    assert set(re.findall(r"hullgirder\.(\w+)", "\n".join(cell.source for cell in cells))) <= set(hullgirder.__all__)
    if any("result.plot(" in cell.source for cell in cells):
        need_renderer()
    monkeypatch.setenv("HULLGIRDER_QUICK", "1")
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert any("image/png" in output.get("data", ()) for cell in cells for output in cell.outputs)
