from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared():
    """Other people's data and results, which may not be copied into the project."""
    if not SHARED.is_dir():
        pytest.skip("the reference data is not at ../shared/data")
    return SHARED
