"""BLT files in each dialect, and their faults."""

import pytest

from tests.support.command import refused, understood, write
from tests.support.texts import TEXTS

NAMES = '0\n"A"\n"B"\n"C"\n"Title"\n'


@pytest.mark.parametrize(
    ("body", "flags", "ballots"),
    [
        ("1 2=3 1 0\n1 1 - 2 0\n", "", ["B=C>A", "A>B"]),
        ("1 1 2\n2 3\n", "", ["A>B", "C", "C"]),
        ("0.5 1 2 0\n1 3 0\n", "", ["0.5*A>B", "C"]),
        ("1 01 03 0\n", "", ["A>C"]),
        ("1 0\n1 1 0\n", "", ["", "A"]),
        ("-2\n1 2 1 0\n", "", ["A"]),
        ("[nick x y z]\n[withdrawn z]\n1 z y x 0\n", "", ["B>A"]),
        ("# note\n1 1 0 # first\n/* two\nlines */ 1 2 0\n", "", ["A", "B"]),
        ("1 1 0 1 2 0\n", "", ["A", "B"]),
        ("(a) 1 1 2 0\n(b) 1 2 1 0\n", "", ["A>B", "B>A"]),
        ("(a) 2 1 0\n(b) 1 3 0\n", "--layout id-weight", ["A", "A", "C"]),
        ("(a) 2 1 0\n(b) 1 3 0\n", "--layout id-only", ["B>A", "A>C"]),
        ("".join(f"(v{n}) {n % 2 + 1} 3 0\n" for n in range(10)), "", ["A>C", "B>C"] * 5),
    ],
)
def test_each_dialect_gives_the_right_ballots(body, flags, ballots):
    assert understood(write("v.blt", f"3 1\n{body}{NAMES}"), *flags.split()) == ballots


@pytest.mark.parametrize(
    "saved",
    [
        lambda line: line + ",,,",
        lambda line: '"' + line.replace('"', '""') + '",,',
        lambda line: line.replace(" ", ",") + ",",
    ],
)
def test_a_blt_that_has_been_through_a_spreadsheet_reads_the_same(saved):
    text = "".join(saved(line) + "\n" for line in TEXTS["v.blt"].splitlines())
    assert understood(write("v.blt", text)) == understood(write("w.blt", TEXTS["v.blt"]))


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.blt", f"3 1\n1 1 4 0\n{NAMES}", 2, 'no candidate "4"'),
        ("v.blt", f"3 1\n1 1 2\n1 3 0\n{NAMES}", 2, "no closing 0"),
        ("v.blt", f"3 1\n1 1 0\n0\n1 2 0\n{NAMES}", 4, "lone 0 on line 3"),
        ("v.blt", f"3 1\n1\n1 2\n0\n{NAMES}", 5, "on one line"),
        ("v.blt", f"3 1\n(a) 2 1 0\n{NAMES}", 2, "--layout id-weight"),
        ("v.blt", '3 1\n1 1 0\n0\n"A"\n', 4, "cut short"),
    ],
)
def test_a_fault_in_blt_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message


def test_a_blt_on_one_line_may_have_a_withdrawal():
    assert understood(write("v", '3 1 -2 2 2 1 0 1 0 1 3 0 0 "A" "B" "C" "T"')) == [
        "A",
        "A",
        "",
        "C",
    ]
