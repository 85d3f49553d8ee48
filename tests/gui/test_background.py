import threading

from core.errors import InputError
from gui.background import Background


def test_only_the_latest_answer_for_a_key_arrives_and_on_the_windows_thread(qtbot):
    background, gate, answers = Background(), threading.Event(), []
    background.run(gate.wait, answers.append, key="question")
    background.run(
        threading.get_ident,
        lambda worker: answers.append(worker != threading.get_ident() and "new"),
        key="question",
    )
    gate.set()
    qtbot.waitUntil(lambda: background.idle)
    background.close()
    assert answers == ["new"]


def test_a_failure_arrives_as_a_message(qtbot):
    def fail():
        raise InputError("is empty", "a.json")

    background = Background()
    with qtbot.waitSignal(background.failed) as failure:
        background.run(fail)
    background.close()
    assert failure.args == ["a.json: is empty"]


def test_closing_finishes_the_writes():
    background, written = Background(), []
    for number in range(50):
        background.run(lambda number=number: written.append(number))
    background.close()
    assert written == list(range(50))
