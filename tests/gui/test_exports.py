from PySide6.QtWidgets import QFileDialog


def save(ballast, action, path):
    action.trigger()
    (dialog,) = [found for found in ballast.window.findChildren(QFileDialog) if found.isVisible()]
    dialog.fileSelected.emit(str(path))
    dialog.close()
    ballast.settle()
    return path.read_bytes()


def test_plans_and_comparisons_are_exported_and_printed(ballast, tmp_path):
    commands = ballast.window.commands
    ballast.open_example("bakery-night")
    assert not commands.export_plan.isEnabled()
    run = ballast.solve()
    assert save(ballast, commands.export_plan, tmp_path / "plan.ics").count(b"BEGIN:VEVENT") == len(
        run.instance.jobs
    )
    plan = save(ballast, commands.print_pdf, tmp_path / "plan.pdf")
    assert plan.startswith(b"%PDF") and plan.count(b"/Subtype /Image") == 3
    ballast.solve()
    ballast.tab("Compare")
    ballast.finish_analysing()
    assert len(save(ballast, commands.export_comparison, tmp_path / "both.csv").splitlines()) == 3
    assert save(ballast, commands.print_pdf, tmp_path / "both.pdf").count(b"/Subtype /Image") > 3
