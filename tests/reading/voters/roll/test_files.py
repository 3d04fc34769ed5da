"""A roll as people keep it, with all of its file accounted for."""

import pytest

from tests.support.command import answer, refused, write
from tests.support.exports import workbook
from tests.support.voters import ADDRESSES, PEOPLE, form, notes, outcome, roll_with

NAMES = ["Ana Ruiz", "Ben Orr", "Cai Guest", "Dee O'Neil", "Eli Left"]
PAIRS = list(zip(NAMES, ADDRESSES, strict=True))


def lines(items):
    return "".join(f"{item}\n" for item in items)


@pytest.mark.parametrize(
    "text",
    [
        ", ".join(ADDRESSES),
        "; ".join(ADDRESSES) + ";",
        " ".join(ADDRESSES),
        "\t".join(ADDRESSES[:2]) + "\n" + "\t".join(ADDRESSES[2:]),
        "Email\n" + ", ".join(ADDRESSES[:3]) + ",\n" + ", ".join(ADDRESSES[3:]),
        "To: " + ", ".join(f"{name} <{address}>" for name, address in PAIRS),
        ", ".join(f'"{name.replace(" ", ", ")}" <{address}>' for name, address in PAIRS),
        "; ".join(f"{name.replace(' ', ', ')} <{address}>" for name, address in PAIRS),
        "; ".join(f"'{address}'" for address in ADDRESSES),
        lines(f"{name} ({address})" for name, address in PAIRS),
        lines(f"{name},{address}" for name, address in PAIRS),
        lines(f"- {address}" for address in ADDRESSES),
        lines(f"{number}. {address}" for number, address in enumerate(ADDRESSES, 1)),
        lines(f"mailto:{address}" for address in ADDRESSES),
        "Our club\nAs of March\n\nFull:\n"
        + lines([*ADDRESSES[:3], "Students:", *ADDRESSES[3:], "Total: 5"]),
        "Nimi;Sähköposti\n" + lines(f"{name};{address}" for name, address in PAIRS),
        "Name,Email\n"
        + lines(map(",".join, PAIRS[:2]))
        + "Email,Name\n"
        + lines(f"{a},{n}" for n, a in PAIRS[2:]),
        "members:\n" + lines(f"  - {{name: {name}, email: {address}}}" for name, address in PAIRS),
        "[" + ", ".join(f'"{address}"' for address in ADDRESSES) + "]",
    ],
)
def test_a_list_of_addresses_is_read_whole(text):
    assert outcome(form(), "--roll", write("roll", text)) == (5, 5, [])


@pytest.mark.parametrize(
    "text",
    [
        lines(PEOPLE),
        "Username\n" + lines(f"@{person}" for person in PEOPLE),
        "# Who may vote. Former members are removed.\n---\nelection: Steering\neligible_voters:\n"
        + lines(f"- {p}  # since 2020" for p in PEOPLE),
        "eligible_voters: [ana, ben, cai, dee, eli]\nelection_officers: [ana]\n",
        "GitHub,Name\n"
        + lines(f"{person},{name}" for person, name in zip(PEOPLE, NAMES, strict=True)),
    ],
)
@pytest.mark.parametrize("header", ["Username", "User ID", "voter"])
def test_a_roll_may_list_usernames(text, header):
    assert outcome(form([*PEOPLE, "zed"], header), "--roll", write("roll", text)) == (5, 5, [])


def test_names_serve_where_the_roll_has_no_ids():
    roll = roll_with("First name,Last name", [name.replace(" ", ",") for name in NAMES])
    paper = write("paper.csv", "Voter,Rank 1\nben  orr,Ash\nEli Left,Ash\n")
    counted, size, _ = outcome(form(ADDRESSES[:3]), paper, "--roll", roll, "--duplicates", "last")
    assert (counted, size) == (4, 5)


ORDINARY = {
    "Name": NAMES,
    "Address": ["1 Elm St", "22 Left Bank Rd", '"Flat 3, 9 Oak Way"', "4 Old Lane", "1 Elm St"],
    "City": ["Leeds", "York", "Leeds", "Leeds", "Hull"],
    "Postcode": ["10115", "10117", "10115", "20095", "80331"],
    "Phone": ["+44 20 7946 0001", "(555) 010-0002", "", "07700900004", "555-0105"],
    "Mobile number": ["5550100001", "5550100002", "5550100003", "", ""],
    "Joined": ["2019-03-01", "12/5/2020", "", "3 March 2021", "2019-03-01"],
    "Member since": ["2019", "2020", "2020", "2021", "1998"],
    "Date of joining": ["43525", "44170", "44170", "44258", "36000"],
    "Member No": ["12", "7", "130", "41", "5"],
    "Notes": ["", "treasurer", "", "prefers post", ""],
    "Status": ["active"] * 5,
    "Work email": ["office@example.org"] * 5,
}


@pytest.mark.parametrize("columns", [list(ORDINARY), *([name] for name in ORDINARY)], ids="+".join)
def test_an_ordinary_roll_raises_no_doubt(columns):
    cells = [",".join(row) for row in zip(*(ORDINARY[name] for name in columns), strict=True)]
    assert outcome(form(), "--roll", roll_with(",".join(columns), cells)) == (5, 5, [])


@pytest.mark.parametrize("header", ["", "Nimi,Osoite,Puhelin,Liittynyt\n"])
def test_a_roll_whose_headers_say_nothing_raises_no_doubt(header):
    rows = [f"{n},{a},+358 40 555 010{i},2020-0{i}-01" for i, (n, a) in enumerate(PAIRS, 1)]
    assert outcome(form(), "--roll", write("roll", header + lines(rows))) == (5, 5, [])


@pytest.mark.parametrize(
    ("header", "cells", "settled_by"),
    [
        ("Weight", "5,1,1,5,1", "--roll-weight"),
        ("Shares", "1000,2500,3000,1200,4100", "--roll-weight"),
        ("Osuus", "0.5,1.5,2,3,1", "--roll-weight"),
        ("Anteil", "600/1000,100/1000,100/1000,100/1000,100/1000", "--roll-weight"),
        ("Registration status", "done,open,done,done,done", "--roll-where"),
        ("Membership name", "Full,Junior,Full,Full,Full", "--roll-where"),
        ("Holding", "10%,20%,30%,15%,25%", "--roll-weight"),
        ("Notes", ",holds 2 votes,,,", "--roll-weight"),
        ("Status", "A,B,A,A,B", "--roll-where"),
        ("Eligible", "yes,no,yes,yes,yes", "--roll-where"),
        ("Eligible", "1,0,1,1,1", "--roll-where"),
        ("Maksanut", "x,,x,x,", "--roll-where"),
        ("Tila", "mukana,eronnut,mukana,mukana,mukana", "--roll-where"),
        ("Notes", ",resigned in May,,,", "--roll-where"),
        ("Expires", "2027-01-01,2025-01-01,2027-02-01,2027-03-01,2027-04-01", "--roll-where"),
        ("Eronnut", ",2025-01-01,,,", "--roll-where"),
    ],
)
def test_a_column_that_could_weigh_or_bar_is_a_doubt_until_a_flag_settles_it(
    header, cells, settled_by
):
    flags = [form(), "--roll", roll_with(header, cells.split(","))]
    (doubt,) = outcome(*flags)[2]
    assert f'roll.csv line 1: column "{header}"' in doubt
    assert "--roll-weight" in doubt and "--roll-where" in doubt
    assert outcome(*flags, settled_by, "none") == (5, 5, [])
    assert f'column "{header}"' in answer("inspect", *flags)["unread"][-1]["part"]


def test_one_flag_does_not_settle_another_column():
    roll = roll_with("Status,Paid,Shares", ["a,yes,1", "a,no,2", "b,yes,1", "a,yes,1", "a,yes,1"])
    paid, shares = outcome(form(), "--roll", roll, "--roll-where", "Status=a")[2]
    assert '"Paid"' in paid and '"Shares"' in shares


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines([*ADDRESSES[:3], "Lapsed:", *ADDRESSES[3:]]), "line 4: words here could say"),
        (lines([*ADDRESSES[:4], f"{ADDRESSES[4]} (resigned)"]), "line 5: words here could say"),
        (lines(f"{address} 3" for address in ADDRESSES), "line 1: a number beside an address"),
        (lines(f"{a}, {a.replace('org', 'net')}" for a in ADDRESSES), "line 1: each address"),
        ("Code,Email\n" + lines(f"basic,{address}" for address in ADDRESSES), "two people"),
        (
            lines(f"{n} <{a}>" for n, a in [*PAIRS, ("Ben Orr", "b@x.org")]),
            "same name as roll line 2",
        ),
        ("Name,Email\n" + lines(map(",".join, [*PAIRS, ("ben orr", "b@x.org")])), "same name as"),
        (
            f"eligible_voters: {ADDRESSES}\nineligible_voters: {ADDRESSES[:1]}\n",
            "line 2: words here",
        ),
        (
            "id,Name,Email\n" + lines(f"M{i // 2},{n},{a}" for i, (n, a) in enumerate(PAIRS)),
            "two people",
        ),
    ],
)
def test_a_line_that_says_more_than_who_is_on_the_roll_is_a_doubt(text, words):
    assert words in outcome(form(), "--roll", write("roll", text))[2][0]


def test_an_address_that_is_not_used_is_reported():
    roll = roll_with("Parent", ["", "pat@example.org", "", "", ""])
    assert outcome(form(), "--roll", roll) == (5, 5, [])
    assert (
        'column "Parent" is not read, but it has 1 e-mail address'
        in notes("v.csv", "--roll", roll)[0]
    )
    (doubt,) = outcome(form([*ADDRESSES, "pat@example.org"]), "--roll", roll)[2]
    assert "v.csv line 7" in doubt and "roll.csv line 3" in doubt and "@" not in doubt
    roll = write("roll", "# kept by sam@example.org\n" + lines(ADDRESSES))
    assert "roll line 1: an e-mail address is not used" in notes("v.csv", "--roll", roll)[0]


def test_every_sheet_of_members_is_read():
    sheets = {
        "Read me": [["Kept by the secretary"]],
        "Full": [["No", "Name", "Email"], *([n, *pair] for n, pair in enumerate(PAIRS[:3], 1))],
        "Students": [["Email", "No"], *([a, n] for n, a in enumerate(ADDRESSES[2:], 1))],
    }
    flags = [form(), "--roll", workbook("roll.xlsx", **sheets)]
    assert outcome(*flags) == (5, 5, [])
    assert '"Full" (3 rows) and "Students" (3 rows) are all read' in "".join(notes(*flags))
    assert outcome(*flags, "--roll-where", "sheet=full") == (3, 3, [])
    workbook("roll.xlsx", Full=sheets["Full"], Lapsed=sheets["Students"])
    assert "--roll-where 'sheet=TITLE'" in outcome(*flags)[2][0]


def test_a_roll_that_sets_most_responses_aside_is_a_doubt():
    (doubt,) = outcome(form(), "--roll", write("roll", lines(ADDRESSES[:2])))[2]
    assert "3 of the 5 responses are not on this roll" in doubt
    assert outcome(form(), "--roll", write("roll", lines(ADDRESSES[:3]))) == (3, 3, [])


def test_a_refusal_says_where_the_roll_has_the_voters():
    roll = roll_with("Tunnus", PEOPLE)
    assert "roll.csv line 2 has a voter" in refused(
        "tabulate", form(PEOPLE, "voter"), "--roll", roll
    )
    roll = write("roll", "full:\n  - ana\nlapsed:\n  - ben\n")
    assert 'lists under "full" and "lapsed"' in refused("tabulate", "v.csv", "--roll", roll)


@pytest.mark.parametrize(
    "text",
    [
        "Email,Notes\nana@example.org,\nben@example.org,struck off in May\n",
        "Email,Huom\nana@example.org,chair\nben@example.org,struck off\n",
        "ana@example.org\nben@example.org (struck off)\n",
        "Name,Email\nAna,ana@example.org\nBen,ben@example.org (struck off)\n",
        "ana@example.org\n# struck off\nben@example.org\n",
    ],
)
def test_words_that_are_not_known_to_bar_anyone_get_a_note(text):
    flags = [form(ADDRESSES[:2]), "--roll", write("roll", text)]
    assert outcome(*flags) == (2, 2, [])
    assert "Take anyone who may not vote off the roll" in "".join(notes(*flags))
    assert notes(*flags, "--roll-where", "none") == []


def test_names_phones_and_dates_get_no_note():
    columns = [name for name in ORDINARY if name not in ("Notes", "Work email")]
    cells = [",".join(row) for row in zip(*(ORDINARY[name] for name in columns), strict=True)]
    assert notes(form(), "--roll", roll_with(",".join(columns), cells)) == []
