from pathlib import Path

import nbclient
import nbformat

import champion

TOUR = Path(__file__).parents[3] / "docs" / "tour.ipynb"


def test_the_tour_runs_and_a_notebook_shows_progress():
    notebook = nbformat.read(TOUR, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    long_proof = """
import numpy
champion.distance(numpy.random.default_rng(0).integers(0, 2, (200, 400)), 2, time_limit=1.5, threads=1);
"""
    notebook.cells.append(nbformat.v4.new_code_cell(long_proof))
    nbclient.NotebookClient(notebook, timeout=300).execute()
    *tour, progress = (cell.outputs for cell in notebook.cells if cell.cell_type == "code")
    shown = [output.get("data", {}) for outputs in tour for output in outputs]
    assert any("d = 4, proved" in data.get("text/plain", "") for data in shown)
    assert sum("[24,12,7] code over GF(3), proved" in data.get("text/plain", "") for data in shown) == 2
    assert any("image/png" in data for data in shown)
    assert "Status: beats" in Path("record.m").read_text() and champion.read("record.m").q == 5
    assert "<= d <=" in "".join(output.text for output in progress)
