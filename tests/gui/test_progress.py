import subprocess
import sys

import pytest

from gui.plots.axes import Axis


def test_the_window_can_be_shown_without_pyqtgraph():
    code = "import sys, gui.launch; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(("low", "high"), [(5420, 5545), (0.9, 1.95), (-3, 3), (101, 199), (0.011, 0.0305)])
def test_a_low_axis_has_at_least_two_ticks(qapp, low, high):
    ((_, ticks),) = Axis("left").tickValues(low, high, 40)
    assert len(ticks) >= 2 and low <= min(ticks) and max(ticks) <= high


def test_a_plan_made_by_hand_has_no_convergence_plot(ballast):
    ballast.open_example("bakery-night")
    run = ballast.solve()
    assert ballast.window.progress.plot.isVisible()
    ballast.state.keep(run.solution, run.record.objective, {})
    ballast.until(lambda: ballast.state.run.record.id != run.record.id)
    assert not ballast.window.progress.plot.isVisible()
