"""Ballots in YAML and JSON."""

import json

import pytest

from tests.support.command import answer, refused, understood, write


def test_json_has_its_own_null_and_escapes():
    text = json.dumps({"title": None, "ballots": [["null", None, "𠮷"], [None], ["\\ud842"]]})
    assert understood("-", stdin=text) == ["null>𠮷", "", "\\ud842"]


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
def test_each_way_to_write_a_ballot_is_read(name, text, ballots):
    assert understood(write(name, text)) == ballots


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
    ("text", "ballots"),
    [
        ("- [Ash, 'B b']\n- [Oak]\n- [Ash, 'B b']\n", ["Ash>B b", "Oak", "Ash>B b"]),
        ("title: |\n  - [Ash]\nballots:\n  - [Ash]\n  - [Ash]\n", ["Ash", "Ash"]),
        ("- &same-line-1 [Oak]\n- [Ash]\n- [Ash]\n- *same-line-1\n", ["Oak", "Ash", "Ash", "Oak"]),
    ],
)
def test_a_line_of_yaml_that_comes_again_is_another_ballot(text, ballots):
    assert understood(write("v.yaml", text)) == ballots


def test_a_repeated_line_inside_a_longer_text_is_left_as_it_is():
    file = write("v.yaml", "ballots:\n  - [Ash]\n  - [Ash]\ntitle: >-\n  - [Ash]\n")
    assert answer("inspect", file)["title"] == "- [Ash]"
