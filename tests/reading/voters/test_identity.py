"""Who a voter is, with a roll and without."""

import json
from pathlib import Path

import pytest

from tests.support.command import answer, attempt, count, run, said, understood, write
from tests.support.voters import ADDRESSES, form, notes, outcome, saved_result

LAST = ["--duplicates", "last"]
SAME = [
    ("Kim Lee", "kim  LEE"),
    ("Kim Lee", "Kim\xa0Lee"),
    ("Zoë Weiß", "ZOE\u0308 WEISS"),
    ("kim@example.org", "kim\u200b@exam\xadple.org\u202c"),
    ("K17", "Ｋ１７"),
]
NEARLY = [
    ("42", "0042"),
    ("0042", "42.0"),
    ("kim@example.org", "kim+club@example.org"),
    ("kim@example.org", "kim @example.org"),
    ("kim@example.org", "Kim Lee <kim@example.org>"),
    ("kimlee@gmail.com", "kim.lee@googlemail.com"),
    ("kim@example,org", "kim@example.org"),
    ("José", "Jose"),
]


@pytest.mark.parametrize(("one", "other"), SAME + NEARLY)
def test_the_roll_and_duplicates_agree_on_who_a_voter_is(one, other):
    file, roll = form([f'"{one}"', other, "lee"], "voter"), write("roll", f'"{one}"\nlee\n')
    assert outcome(file, "--roll", roll, *LAST) == (2, 2, [])
    assert "a member occurs twice" in outcome(file, "--roll", roll)[2][0]
    counted, _, doubts = outcome(file, *LAST)
    if (one, other) in SAME:
        assert (counted, doubts) == (2, [])
    else:
        assert counted == 3 and "nearly the same" in doubts[0]
        assert "nearly one member's" in notes(file, "--roll", roll)[-1]


def test_what_is_nearly_two_members_is_neithers():
    roll = write("roll", "kim+a@example.org\nkim+b@example.org\nlee@example.org\n")
    file = form(["kim+a@example.org", "kim@example.org", "lee@example.org"])
    counted, _, (doubt,) = outcome(file, "--roll", roll)
    assert counted == 2 and "line 3" in doubt and "nearly that of several" in doubt


def test_someone_left_out_is_not_taken_for_a_member_who_is_nearly_the_same():
    roll = write("roll", "id,Status\n7,active\n007,gone\n8,active\n")
    flags = ["--roll", roll, "--roll-where", "Status=active"]
    assert understood(form(["8", "007", "7"], "voter"), *flags) == ["Ash>Birch", "", "Ash>Birch"]


def test_an_id_comes_before_an_address():
    roll = write("roll", "id,Email\nM1,home@x.org\nM2,home@x.org\nM3,cai@x.org\n")
    header, flags = "Voter ID,Email", ["--roll", roll, *LAST]
    assert outcome(form(["M2,home@x.org", "M1,home@x.org", "M9,cai@x.org"], header), *flags) == (
        3,
        3,
        [],
    )
    counted, _, (doubt,) = outcome(form(["M3,cai@x.org", "M1,cai@x.org"], header), *flags)
    assert counted == 2 and "for different people" in doubt
    assert "their ids differ" in outcome("v.csv", *LAST)[2][0]


def test_members_who_share_an_address_and_have_no_ids():
    roll = write("roll", "Name,Email\nAna,home@x.org\nBen,home@x.org\nCai,cai@x.org\n")
    assert outcome(form(["home@x.org", "cai@x.org"]), "--roll", roll, *LAST) == (2, 3, [])
    counted, _, (doubt,) = outcome(form(["home@x.org"] * 3), "--roll", roll, *LAST)
    assert counted == 2 and "several members share" in doubt


def test_two_addresses_in_one_cell_may_be_two_people():
    roll = write("roll", 'Name,Email\nThe Orrs,"ana@x.org, ben@x.org"\nCai,cai@x.org\n')
    counted, _, (doubt,) = outcome(form(["ana@x.org", "ben@x.org"]), "--roll", roll, *LAST)
    assert counted == 1 and "roll line 2 has both" in doubt
    for header, couple in (("Name", "Ana & Ben Orr"), ("Name,Partner", "Ana Orr,Ben Orr")):
        write("roll", f"Email,Email 2,{header}\nana@x.org,ben@x.org,{couple}\n")
        assert "roll line 2 has both" in outcome("v.csv", "--roll", roll, *LAST)[2][-1]
    write("roll", "Email,Email 2,Name\nana@x.org,ben@x.org,Ana Orr\n")
    assert outcome("v.csv", "--roll", roll, *LAST) == (1, 1, [])


def test_the_numbers_of_rows_are_not_taken_for_members_in_silence():
    roll = write("roll", "id,Email\n" + "".join(f"{n},{a}\n" for n, a in enumerate(ADDRESSES, 1)))
    paper = write("paper.csv", "Ballot,Rank 1\n1,Ash\n2,Birch\n")
    assert (
        "paper.csv: --roll has only ids that number"
        in outcome(form(), paper, "--roll", roll, *LAST)[2][0]
    )
    online = form([f"{n},{a}" for n, a in enumerate(ADDRESSES[::-1], 1)], "ID,Email")
    assert outcome(online, "--roll", roll, *LAST) == (5, 5, [])
    assert outcome(online, paper, *LAST)[0] == 7
    one, other = write("a.csv", "id,Rank 1\n1,Ash\n2,Oak\n"), write("b.csv", "id,Rank 1\n1,Oak\n")
    assert "each file may number its own rows" in outcome(one, other, *LAST)[2][0]


def test_only_a_roll_can_join_an_id_in_one_file_to_an_address_in_another():
    files = [form(ADDRESSES[:2]), form(["M1"], "Voter", "paper.csv")]
    assert "cannot tell who voted in both" in outcome(*files, *LAST)[2][0]
    form(["M2", "M1"], "Voter", "paper.csv")
    roll = write("roll", f"id,Email\nM1,{ADDRESSES[0]}\nM2,{ADDRESSES[1]}\n")
    assert outcome(*files, "--roll", roll, *LAST)[:2] == (2, 2)


def test_a_placeholder_on_the_roll_does_not_make_two_members_one():
    roll = write("roll", f"id,Email\nn/a,{ADDRESSES[0]}\nn/a,{ADDRESSES[1]}\nM3,-\nM4,-\n")
    assert outcome(form(ADDRESSES[:2]), "--roll", roll, *LAST) == (2, 4, [])


def test_rows_that_name_nobody_are_not_one_voters():
    counted, _, (doubt,) = outcome(form(["kim", "n/a", "N/A", ""], "voter"), *LAST)
    assert counted == 4 and "line 3 (and 2 others): this row does not say who voted" in doubt
    assert "keeps only one of them" in outcome(form(["vieras"] * 8, "voter"), *LAST)[2][0]


def test_a_repeat_under_a_header_that_is_not_known_is_a_doubt():
    file = form([*ADDRESSES, ADDRESSES[0]], "Sähköposti")
    assert "add --id-column 2 --duplicates last" in outcome(file)[2][0]
    assert outcome(file, "--id-column", "2", *LAST) == (5, None, [])
    assert outcome(form(ADDRESSES, "Sähköposti")) == (5, None, [])


def test_inspect_says_whether_each_member_was_counted_and_never_how_she_voted():
    file = form([ADDRESSES[1], ADDRESSES[0], ADDRESSES[1], "zed@example.org"])
    flags = [file, "--roll", write("roll", "\n".join(ADDRESSES[:3])), *LAST]
    assert answer("inspect", *flags, "--show-voters")["members"] == [
        {"member": "ana@example.org", "status": "counted", "responses": 1},
        {
            "member": "ben@example.org",
            "status": "replaced by a later response, which counts",
            "responses": 2,
        },
        {"member": "cai@example.org", "status": "not voted", "responses": 0},
    ]
    assert (
        "ana@example.org counted ben@example.org replaced by a later response, "
        "which counts "
        "cai@example.org not voted"
    ) in said("inspect", *flags, "--show-voters")
    assert "members" not in answer("inspect", *flags)


WRITE_INS = "Email,Rank 1,Rank 2\nana@x.org,Quince,Ash\nzed@x.org,Yew,Birch\n"
WRITE_INS += "ana@x.org,Ash,Birch\nben@x.org,Ash,\n"


def test_the_effects_of_the_roll_and_of_duplicates_are_totals_only():
    roll = ["--roll", write("roll", "ana@x.org\nben@x.org\n")]
    result = saved_result(write("v.csv", WRITE_INS), *roll, *LAST)
    totals = ["--roll ROLL struck 1 response.", "--duplicates last struck 1 response."]
    assert answer("verify", result, "v.csv", *roll)["effects"] == totals
    audit = ["audit", result, "v.csv", *roll, "--seed", "1", "--paper", "4", "--format", "json"]
    assert json.loads(attempt(*audit).stdout)["effects"] == totals


def test_a_write_in_that_stands_only_on_a_replaced_ballot_is_no_candidate():
    flags = [write("v.csv", WRITE_INS), *LAST, "--rule", "simultaneous"]
    assert list(count(*flags)["first_choices"]) == ["Ash", "Birch", "Yew"]
    run("publish", *flags, "--tie-order", "Ash,Quince,Birch,Yew", "-o", "out")
    assert [path for path in Path("out").rglob("*.*") if b"Quince" in path.read_bytes()] == []
    assert list(count(*flags, "--withdraw", "Quince")["first_choices"]) == ["Ash", "Birch", "Yew"]
