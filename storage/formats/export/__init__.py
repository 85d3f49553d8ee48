"""Writers of a `core.report.Report`. None of them knows a kind of problem."""
