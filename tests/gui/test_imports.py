import subprocess
import sys


def test_the_window_comes_up_without_solvers_or_the_database_library():
    heavy = "{'gurobipy', 'highspy', 'numba', 'ortools', 'scipy', 'sqlalchemy'}"
    code = f"import sys, gui.launch; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
