import os
import subprocess

import blockggm
import pytest


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::blockggm.BlockggmWarning")


@pytest.fixture
def program(tmp_path, monkeypatch):
    """Runs the program in the test's own folder, and returns what it prints."""
    if not os.path.exists(os.environ.get("BLOCKGGM_PROGRAM", "")):
        pytest.skip("BLOCKGGM_PROGRAM does not name the program")
    monkeypatch.chdir(tmp_path)

    def run(*words, **options):
        command = [os.environ["BLOCKGGM_PROGRAM"], *words]
        for name, value in options.items():
            command.append("--" + name.replace("_", "-"))
            if value is not True:
                command.append(",".join(map(str, value)) if isinstance(value, list) else str(value))
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def made():
    return blockggm.simulate(p=6, n=120, theta=0.5, seed=3)


@pytest.fixture(scope="session")
def fitted(made):
    return blockggm.fit(made.data, groups=list("aabbcc"), threads=1)


@pytest.fixture(scope="session")
def brief():
    """Fits with chains that are too short to mean anything."""
    short = {"chains": 2, "burn_in": 20, "iterations": 40, "threads": 1}
    return lambda *arguments, **options: blockggm.fit(*arguments, **{**short, **options})
