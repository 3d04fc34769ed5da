"""Names come from outsiders, and stay text in every output."""

import csv
import io
import json

import pytest

from tests.support.command import count, run, write

NAMES = ["<b>Ash</b>", "[red]Oak", "=1+2", "\x1b[2JElm", "{{7*7}}"]


@pytest.fixture
def votes():
    ballots = [NAMES[n:] + NAMES[:n] for n in range(len(NAMES))]
    return write("v.yaml", json.dumps({"ballots": ballots}))


@pytest.mark.parametrize("command", ["tabulate", "inspect", "winners", "distortion", "compare"])
def test_reports_show_them_as_written_but_for_control_codes(votes, command):
    report = run(command, votes, *["--samples", 9] * (command == "winners")).output
    assert [name for name in NAMES if name not in report] == ["\x1b[2JElm"]
    assert "\\u001b[2JElm" in report
    assert "\x1b" not in report + run(command, votes, "--format", "json").output


def test_json_holds_them_exactly(votes):
    assert set(count(votes)["first_choices"]) == set(NAMES)


@pytest.mark.parametrize(
    "command", ["tabulate --format csv", "convert --to csv", "winners --witness =1+2"]
)
def test_no_csv_cell_is_a_formula(votes, command):
    cells = [c for row in csv.reader(io.StringIO(run(*command.split(), votes).stdout)) for c in row]
    assert "'=1+2" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) or "\x1b" in cell for cell in cells)


def test_an_escaped_name_is_restored_from_an_order_file(votes):
    run("winners", votes, "--witness", "=1+2", "-o", "order.csv")
    assert count(votes, "--order-file", "order.csv")["winners"] == ["=1+2"]


def test_the_page_escapes_them(votes):
    page = run("tabulate", votes, "--format", "html").stdout
    assert "&lt;b&gt;Ash&lt;/b&gt;" in page
    assert "{{7*7}}" in page
    assert "<b>" not in page
    assert "\x1b" not in page
