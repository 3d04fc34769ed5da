"""BLT dialects, YAML, PrefLib and ABIF."""

import pytest

from tests.support.command import answer, count, refused, understood, write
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
def test_blt_dialects(body, flags, ballots):
    assert understood(write("v.blt", f"3 1\n{body}{NAMES}"), *flags.split()) == ballots


@pytest.mark.parametrize(
    "saved",
    [
        lambda line: line + ",,,",
        lambda line: '"' + line.replace('"', '""') + '",,',
        lambda line: line.replace(" ", ",") + ",",
    ],
)
def test_a_blt_that_has_been_through_a_spreadsheet(saved):
    text = "".join(saved(line) + "\n" for line in TEXTS["v.blt"].splitlines())
    assert understood(write("v.blt", text)) == understood(write("w.blt", TEXTS["v.blt"]))


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        ('"Ash" "Green Party"\n"Oak" "Independent"\n"Ward"', ["Ash", "Oak"]),
        ('"Ash ""Green"""\n"Oak ""Red"""\n"Ward"', ["Ash", "Oak"]),
        ("Ash (Grn)\nOak (Ind)\nWard", ["Ash (Grn)", "Oak (Ind)"]),
        ('"O"Ash" "Green"\n"Oak" "Red"\n"Ward"', ['O"Ash', "Oak"]),
        ('"Ash"\n"Oak" "Red"', ["Ash", "Oak"]),
        ("“Ash”\n“Oak”\n“Ward”", ["Ash", "Oak"]),
        ('"Ash" "Oak"\n"Ward"', ["Ash", "Oak"]),
        ('"Ash" "Oak" "Ward"', ["Ash", "Oak"]),
        ('"Ash"\n"Ash"\n"Ward"\nanything more', ["Ash", "Ash (2)"]),
    ],
)
def test_blt_names(lines, names):
    assert list(count(write("v.blt", f"2 1\n1 1 2 0\n0\n{lines}\n"))["first_choices"]) == names


@pytest.mark.parametrize(
    ("name", "text", "ballots"),
    [
        ("v.yaml", "- [A, [B, C], D]\n- C > A = B > D\n- []\n", ["A>B=C>D", "C>A=B>D", ""]),
        ("v.yaml", "withdrawn: [B]\nballots:\n- &same [B, A]\n- *same\n", ["A", "A"]),
        ("v.yaml", "- [null, 1.10, 0x1F, on]\n", ["null>1.10>0x1F>on"]),
        ("v.yaml", "title:\xa0T\nballots:\n\xa0\xa0-\xa0[A]\n", ["A"]),
        ("v.json", '{"ballots": [{"ranking": ["A"], "weight": 0.1}]}', ["0.1*A"]),
    ],
)
def test_yaml_ballots(name, text, ballots):
    assert understood(write(name, text)) == ballots


@pytest.mark.parametrize(
    ("name", "text", "ballots"),
    [
        ("v.abif", "2*[A b]>C=D>E\n1:C/1, E/4\n1:\n", ["A b>C=D>E"] * 2 + ["E>C", ""]),
    ],
)
def test_abif_ballots(name, text, ballots):
    assert understood(write(name, text)) == ballots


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


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.yaml", "ballots:\n- [A]\n- {ranking: [A], cuont: 2}\n", 3, '"cuont"'),
        ("v.yaml", "candidates: [A]\nballots:\n- [B]\n", 3, '"B" is not a candidate'),
        ("v.yaml", "ballots:\n- A, B\n", 2, "one name or several"),
        ("v.yaml", "ballots:\n\t- A\n", 2, "not tabs"),
        ("v.yaml", "- [A]\n---\n- [B]\n", 3, "second YAML document"),
    ],
)
def test_a_fault_in_yaml_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.soi", TEXTS["v.soi"].removesuffix("1: 2\n"), 2, "declares 4 voters but holds 3"),
        ("v.soi", TEXTS["v.soi"].replace("TIVES: 3", "TIVES: 4"), 1, "declares 4 candidates"),
        ("v.toc", TEXTS["legacy.toc"].replace("4,4,3", "4,4,2"), 5, "2 different orders"),
    ],
)
def test_a_fault_in_preflib_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.abif", '{"ballotcount": 3}\n2:A>B\n', 1, "declares 3 ballots"),
        ("v.abif", "1:A>B\n1:A,B\n", 2, "no order"),
    ],
)
def test_a_fault_in_abif_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        ("- [Ash, 'B b']\n- [Oak]\n- [Ash, 'B b']\n", ["Ash>B b", "Oak", "Ash>B b"]),
        ("title: |\n  - [Ash]\nballots:\n  - [Ash]\n  - [Ash]\n", ["Ash", "Ash"]),
        ("- &same-line-1 [Oak]\n- [Ash]\n- [Ash]\n- *same-line-1\n", ["Oak", "Ash", "Ash", "Oak"]),
    ],
)
def test_a_line_of_yaml_that_comes_again(text, ballots):
    assert understood(write("v.yaml", text)) == ballots


def test_a_repeated_line_inside_a_longer_text_is_left_as_it_is():
    file = write("v.yaml", "ballots:\n  - [Ash]\n  - [Ash]\ntitle: >-\n  - [Ash]\n")
    assert answer("inspect", file)["title"] == "- [Ash]"
