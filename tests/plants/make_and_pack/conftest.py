import pytest

from xlplanner.plants.make_and_pack.why.trials import Trials


@pytest.fixture
def patient(monkeypatch):
    """What is found must not depend on how busy the machine is."""
    monkeypatch.setattr(Trials, "goes_on", lambda self: True)
