"""No output or error quotes a column that was not read."""

import pytest

from tests.support.command import attempt, write

RESPONSES = "".join(
    f"3/9/2026 9:0{n},v{n}@example.org,Voter {name},Choice {1 + n % 2},Choice {2 - n % 2},secret\n"
    for n, name in enumerate(["One", "Two", "Three", "Four"])
)


@pytest.mark.parametrize("header", ["", "When,Mail,Who,Best,Next,Why\n"])
@pytest.mark.parametrize(
    "flags",
    [
        *("", "--header 1", "--header 2", "--header 0", "--columns 4,5", "--columns nothing"),
        *(
            "--header 2 --columns 4,5",
            "--layout candidate-columns",
            "--contest x",
            "--header 0 --columns 4,5",
        ),
    ],
)
def test_no_output_quotes_a_column_that_was_not_read(header, flags):
    file = write("v.csv", header + RESPONSES)
    for command in ("tabulate", "inspect", "tabulate --format html", "tabulate --by town"):
        for form in ([], ["--format", "json"]):
            shown = attempt(*command.split(), file, *flags.split(), *form).output
            assert [
                word for word in ("example.org", "Voter T", "Voter O", "secret") if word in shown
            ] == []
