import json

from app import cli


def test_a_question_names_its_flag_and_the_answer_gives_prices(tmp_path, capsys):
    (path := tmp_path / "prices.csv").write_text("Time,Price\n2024-06-03T00:00Z,10\n2024-06-03T00:30Z,30\n")
    assert cli.run(["prices", str(path)], None) == 2
    assert '--unit "MWh"' in capsys.readouterr().err
    assert cli.run(["prices", str(path), "--unit", "EUR/MWh", "--slot", "60", "--json"], None) == 0
    expected = {"start": "2024-06-03T00:00:00+00:00", "slot_minutes": 60, "currency": "EUR", "values": [0.02]}
    assert json.loads(capsys.readouterr().out).items() >= expected.items()
