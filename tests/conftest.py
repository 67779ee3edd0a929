import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["SANTEI_LANG"] = "ja"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keep settings, logs and recovery files out of the real user's folders."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("SANTEI_HOME", str(folder))
    return folder
