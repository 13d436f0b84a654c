from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from optimizer.cli.main import main
from problems.saving import save_scenario

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return run


@pytest.fixture
def saved(tmp_path):
    """Writes a scenario to a file."""

    def save(scenario, name="case.toml"):
        save_scenario(scenario, tmp_path / name)
        return tmp_path / name

    return save
