"""On seeded random forms, each member has exactly one vote, or the user is told."""

import random
import unicodedata

import plurality_veto_cli as pv
from tests.support.command import answer, attempt, write
from tests.support.exports import workbook
from tests.support.sizes import tries
from tests.support.systems import as_csv

SPELLINGS = [
    str,
    str.upper,
    lambda text: unicodedata.normalize("NFD", text),
    lambda text: f" {text}\xa0",
    lambda text: text.replace(" ", "  "),
    lambda text: f"{text[:2]}\u200d{text[2:]}\ufeff",
    lambda text: text.replace("@", "+club@"),
    lambda text: text.replace("@", " @"),
    lambda text: text.lstrip("0"),
]
KINDS = {
    "Email": ["zoë@example.org", "ben@example.org", "cai@example.org", "dee@example.org"],
    "Voter": ["Zoë Ruiz", "Ben Orr", "Cai Wu", "Dee Ash"],
    "Voter ID": ["0042", "0977", "0013", "1200"],
    "Username": ["zoë", "ben", "cai", "dee"],
}


def test_at_most_one_of_a_members_responses_is_counted_or_the_user_is_told():
    """Only hers rank Quince first. The one that is kept says by its second choice which it is."""
    rng, silent = random.Random(93), 0
    for _ in range(tries(600)):
        header = rng.choice(list(KINDS))
        (member, *others), minutes = KINDS[header], rng.sample(range(60), rng.randint(2, 4))
        own, roll = [member], [["id", header], *([f"M{n}", v] for n, v in enumerate(KINDS[header]))]
        flags = ["--duplicates", keep] if (keep := rng.choice(["first", "last", None])) else []
        if has_roll := rng.random() < 0.6:
            if header == "Email":
                own.append("z.ruiz@example.net")
                roll.insert(rng.randint(1, len(roll)), ["M0", own[-1]])
            flags += ["--roll", write("roll.csv", as_csv(roll))]
        rows = [[m, rng.choice(SPELLINGS)(rng.choice(own)), "Quince", f"Tree {m}"] for m in minutes]
        rows += [[rng.randrange(60), voter, "Ash", "Quince"] for voter in others]
        rng.shuffle(rows)
        rows = [[f"2026-03-09 09:{minute:02}", *rest] for minute, *rest in rows]
        cut = rng.randint(1, len(rows))
        files = [
            write(f"v{n}.csv", as_csv([["Timestamp", header, "Rank 1", "Rank 2"], *part]))
            for n, part in enumerate(filter(None, [rows[:cut], rows[cut:]]))
        ]
        found = answer("inspect", *files, *flags)
        doubts = [d for d in found["doubts"] if d["kind"] in ("duplicates", "roll", "option")]
        assert found["first_choices"]["Quince"] == 1 or doubts, (rows, flags)
        if has_roll and keep:
            assert (found["ballots"]["counted"], doubts) == (4, []), (rows, flags)
            kept = min(minutes) if keep == "first" else max(minutes)
            assert found["candidates"] == ["Ash", "Quince", f"Tree {kept}"]
        silent += not doubts
    assert silent


def any_roll(rng, members):
    """Its sheets, each a list of rows."""
    header = "Email" if "@" in members[0] else "Username"
    return rng.choice(
        [
            [[[member] for member in members]],
            [[[header], *([member] for member in members)]],
            [
                [
                    ["Our club"],
                    ["Name", header, "Notes"],
                    *([f"P{n} Q", m, ""] for n, m in enumerate(members)),
                ]
            ],
            [
                [[header], *([m] for m in members[:2])],
                [["Town", header], *(["York", m] for m in members[2:])],
            ],
        ]
    )


def add_anywhere(rng, sheets, text):
    sheet = rng.choice(sheets)
    row, where = rng.choice(sheet), rng.choice(["cell", "end", "line", "comment", "sheet"])
    if where == "cell":
        column = rng.randrange(len(row))
        row[column] = rng.choice([", ", " ", "; ", "\n", " / "]).join([row[column], text]).strip()
    elif where == "end":
        row += [""] * rng.randint(0, 2) + [text]
    elif where == "line":
        sheet.insert(rng.randint(0, len(sheet)), [""] * rng.randint(0, 3) + [text])
    elif where == "comment":
        sheet.insert(rng.randint(0, len(sheet)), [f"# {text}"])
    else:
        sheets.insert(rng.randint(0, len(sheets)), rng.choice([[[text]], [["New"], ["x", text]]]))


def test_a_member_added_anywhere_may_vote_or_the_user_is_told():
    rng, fates = random.Random(94), set()
    for _ in range(tries(900)):
        header = rng.choice(["Email", "Username"])
        new, *members = KINDS[header]
        sheets = any_roll(rng, members)
        add_anywhere(rng, sheets, rng.choice([new, new.upper(), f"Zoë R <{new}>"]))
        if len(sheets) > 1 or rng.random() < 0.2:
            roll = workbook("roll.xlsx", **{f"S{n}": rows for n, rows in enumerate(sheets)})
        else:
            roll = write("roll.csv", as_csv(sheets[0]))
        rows = [[header, "Rank 1", "Rank 2"], *([voter, "Ash", "Oak"] for voter in KINDS[header])]
        file = write("v.csv", as_csv(rows))
        done = attempt("tabulate", file, "--roll", roll, "--duplicates", "last", "--format", "json")
        if done.exit_code:
            assert done.exit_code == 2 and roll in done.stderr, sheets
            fates.add("refused")
        elif pv.read(file, roll=roll, duplicates="last").counted == 4:
            fates.add("counted")
        else:
            assert "Warning" in done.stderr, sheets
            fates.add("doubted")
    assert fates >= {"counted", "doubted"}
