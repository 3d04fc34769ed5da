"""The board's readings of the paper: how they are read, cleaned and refused."""

import pytest

from tests.support.command import refused, run, write
from tests.support.exports import workbook
from tests.support.one_contest_audit import AUDIT, DRAW, VOTES, audited, filled, paper, saved
from tests.support.systems import as_csv


@pytest.mark.parametrize(
    "save",
    [
        lambda rows: write("l", "\ufeff" + as_csv(rows).replace("\n", "\r\n")),
        lambda rows: write("l", as_csv(rows, delimiter=";")),
        lambda rows: write("l", as_csv(rows, delimiter="\t").encode("utf-16")),
        lambda rows: write("l", as_csv([rows[0], *rows[:0:-1], [""] * 5])),
        lambda rows: write("l", as_csv([[*row[::-1], "Initials"] for row in rows])),
        lambda rows: write("l", as_csv([row[1:] for row in rows])),
        lambda rows: write("l", as_csv(rows[:3] + rows[:1] + rows[3:]).upper().replace(" > ", ">")),
        lambda rows: workbook(List=[rows[0], *([int(a), float(b), *c] for a, b, *c in rows[1:])]),
    ],
)
def test_the_list_is_read_back_as_people_save_it(counted, save):
    assert audited("--readings", save(filled()))["outcome"] == "confirmed"


@pytest.mark.parametrize(
    ("reading", "differs"),
    [
        ("Ash > Birch", False),
        ("Ash > Birch > Cedar", False),
        ("- > Ash > - > Birch", False),
        ("Ash > Ash > Birch", False),
        ("Ash > overvote > Birch", True),
        ("Ash", True),
        ("Ash = Birch", True),
        ("blank", True),
        ("missing", True),
    ],
)
def test_readings_are_cleaned_as_the_records_were(counted, reading, differs):
    draw = next(n for n, ballot in enumerate(DRAW, 1) if paper(ballot) == "Ash > Birch")
    rows = filled()
    rows[draw][-1] = reading
    assert audited(*saved(rows))["differing"] == [DRAW[draw - 1]] * differs


def test_readings_are_cleaned_by_the_results_own_options():
    flags = ["--overvote", "skip", "--withdraw", "Cedar", "--alias", "Birch=Oak"]
    run("tabulate", write("v.csv", VOTES), *flags, "--certificate", "r.json")
    rows = filled(read=lambda ballot: "overvote > Cedar > " + paper(ballot).replace("blank", "-"))
    assert audited(*saved(rows))["outcome"] == "confirmed"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows[2].__setitem__(-1, "Ash > Brich"), ["line 3", '"Brich"', "Birch"]),
        (lambda rows: rows.insert(4, rows[1]), ["line 5", "read twice, first at list.csv line 2"]),
        (lambda rows: rows[2].__setitem__(1, DRAW[-1]), ["line 3", "is not draw 2"]),
        (lambda rows: rows.append(["", DRAW[-1], "", "", "", "Ash"]), ["was not drawn"]),
        (lambda rows: rows[1].__setitem__(1, 999), ["line 2", "ballot 999"]),
        (lambda rows: rows[1].__setitem__(1, "one"), ["line 2", "a ballot's number"]),
        (lambda rows: rows[1].append("Birch"), ["line 2", "more cells than the header"]),
        (lambda rows: rows.pop(0), ["line 1", "not the audit's list"]),
    ],
)
def test_a_bad_reading_is_refused_with_its_line(counted, change, words):
    rows = filled()
    change(rows)
    message = refused(*AUDIT, *saved(rows))
    assert all(word in message for word in ["list.csv", *words]), message


def test_readings_for_another_seed_are_refused(counted):
    assert "list.csv line 2" in (message := refused(*AUDIT, "--seed", "1", *saved(filled())))
    assert "another seed" in message


def test_every_fault_of_a_list_is_listed_at_once(counted_at_once):
    rows = filled()
    rows[1][-1], rows[2][2], rows[3][-1] = "Oak", "P-999", "h > Cedar"
    first, second, third = refused(*AUDIT, *saved(rows)).splitlines()
    assert 'list.csv line 2: "Oak" is not a candidate' in first
    assert "list.csv line 3: the id of ballot" in second and '"P-999"' in second
    assert 'list.csv line 4: "h" fits "Ash" and "Birch"' in third


def test_any_part_of_a_name_will_do(counted_at_once):
    rows = filled(read=lambda b: paper(b).replace("Birch", "irc").replace("Cedar", "CED"))
    assert audited(*saved(rows))["differing"] == []


def test_an_overvote_is_shown_as_one_and_invalid_agrees_with_a_record_set_aside(counted_at_once):
    lines = VOTES.splitlines()
    for ballot in DRAW[:2]:
        lines[ballot] = lines[ballot].rsplit(",", 2)[0] + ",overvote,Ash"
    write("v.csv", "\n".join(lines))
    run("tabulate", "v.csv", "--rule", "simultaneous", "--certificate", "r.json")
    rows = filled()
    rows[1][-1], rows[2][-1] = "Ash = Birch > Cedar", "invalid"
    found = audited(*saved(rows))
    assert found["differing"] == []
    shown = [(line["recorded"], line["found"]) for line in found["readings"][:2]]
    assert shown == [("overvote", "overvote"), ("overvote", "invalid")]
