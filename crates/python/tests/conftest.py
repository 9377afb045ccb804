import pytest


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test sees the user's imported tables or checkpoints, or leaves anything behind."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("CHAMPION_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
