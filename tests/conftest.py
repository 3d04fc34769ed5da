"""Settings for every test: seeded randomness, and a new folder to work in."""

import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.sizes import tries

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=tries(80),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As in the command itself, looking for cycles among a count's tuples only takes time."""
    gc.freeze()
    gc.set_threshold(500_000)


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PYTHONPATH", os.path.dirname(os.path.dirname(__file__)))
