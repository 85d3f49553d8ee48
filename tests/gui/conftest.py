import pytest

from gui.theme import Appearance, theme
from tests.gui.driver import Driver


@pytest.fixture
def start(qtbot, private_workspace, tmp_path):
    """Starts the program, again if need be, on the test's workspace."""
    drivers = []

    def started(workspace=private_workspace):
        drivers.append(Driver(qtbot, workspace, tmp_path / "window.ini"))
        return drivers[-1]

    yield started
    for driver in drivers:
        driver.window.destroy_now()


@pytest.fixture
def ballast(start):
    return start()


@pytest.fixture(autouse=True)
def system_appearance(qapp):
    yield
    theme().choose(Appearance.SYSTEM)
