import os

import pytest
from hypothesis import HealthCheck, settings

# Tests run side by side, and the solver's matrices are too small to gain from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# A slow or busy machine must not fail a test.
settings.register_profile("untimed", deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("untimed")


@pytest.fixture
def verdicts_only(monkeypatch):
    """Checks leave out their curves, reference values and sensitivities, which can cost more than the verdict."""
    for name in ("check.profiles", "check.reference_values", "web_check._sensitivity"):
        monkeypatch.setattr(f"pgstudy.design.{name}", lambda *arguments: {})
