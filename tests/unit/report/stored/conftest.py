import pytest

from isobase.report import pictures


@pytest.fixture
def no_drawing(monkeypatch):
    monkeypatch.setattr(pictures, "registered_for", lambda subject: [])
