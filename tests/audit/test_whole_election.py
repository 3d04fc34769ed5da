"""The audit of a published folder: one seed, one list and one record for all its contests."""

import json
import random
import re
import shlex
from collections import Counter
from pathlib import Path

import pytest

from tests.support.audits import (
    by_contest,
    carried_out,
    filled_in,
    in_draw_order,
    list_of,
    readings,
    record_of,
    report_of,
)
from tests.support.command import answer, attempt, refused, run, said, understood, write
from tests.support.folders import AT_ONCE, edit, published
from tests.support.real import REAL, needs_real
from tests.support.sizes import tries
from tests.support.systems import SYSTEMS, as_csv
from tests.support.town_audit import AUDIT, KINDS, RULES, board, publish, town


@pytest.fixture
def cards():
    publish(every := town())
    return every


def test_each_contest_draws_the_cards_that_have_it_from_one_order(cards):
    record = record_of(*AUDIT)
    for title, contest in by_contest(record).items():
        having = [n for n, card in enumerate(cards, 1) if title in card]
        assert contest["next"] == in_draw_order(having, 90210)[: contest["expected"]]
        assert (contest["read"], contest["method"]) == (len(having), "overstatement")
    assert record["cards_to_pull"] == len({n for c in record["contests"] for n in c["next"]})
    assert record["cards_to_pull"] < sum(len(c["next"]) for c in record["contests"])


def test_one_list_in_storage_order_confirms_both_contests(cards):
    rows = list_of(*AUDIT)
    assert list(rows[0]) == ["card", "contest", "id", "batch", "drawn_for", "ranking"]
    places = [(row["batch"], int(row["card"]), row["contest"] == "Council") for row in rows]
    assert places == sorted(places)
    assert all(row["id"] == f"C{row['card']}" and not row["ranking"] for row in rows)

    rows = filled_in(rows, board(cards))
    only_three = [
        {name: row[name] for name in ("ranking", "contest", "card")} for row in rows[::-1]
    ]
    for given in (rows, only_three):
        record = record_of(*AUDIT, *readings(given))
        assert [c["outcome"] for c in [record, *record["contests"]]] == ["confirmed"] * 3
        assert all(0 < contest["risk"] <= 0.05 for contest in record["contests"])
    assert by_contest(record)["Council"]["elected"] == ["Oak", "Pine"]


def test_the_status_is_3_while_any_contest_continues_and_then_1_unless_all_are_confirmed(cards):
    paper = [card | {"Mayor": "Birch"} for card in cards]
    rows = filled_in(list_of(*AUDIT, "--hand-count", "Mayor"), board(paper))
    mayors = readings([row for row in rows if row["contest"] == "Mayor"], "mayor.csv")
    record = record_of(*AUDIT, *mayors)
    assert [c["outcome"] for c in [record, *record["contests"]]] == [
        "continue",
        "hand count",
        "continue",
    ]
    record = record_of(*AUDIT, *readings(rows))
    assert [c["outcome"] for c in [record, *record["contests"]]] == [
        "hand count",
        "hand count",
        "confirmed",
    ]
    assert by_contest(record)["Mayor"]["paper_winners"] == ["Birch"]
    assert "The paper elects Birch. The result, which elects Ash," in report_of(
        *AUDIT, *readings(rows)
    )


@pytest.mark.parametrize("rules", ["rule: simultaneous", "order: random\nties: lot\nseed: '3'"])
@pytest.mark.parametrize("method", ["mismatch", "overstatement"])
def test_a_folder_of_one_contest_has_the_draw_and_the_risk_of_its_result(rules, method):
    every = [{"Mayor": card["Mayor"]} for card in town()]
    publish(every, rules + "\n")
    run("tabulate", "v.csv", "--election", "e.yaml", "--certificate", "r.json")
    flags = ["v.csv", "--seed", "1", "--paper", 301, "--method", method]

    def paper(row):
        number = int(row.get("card") or row["ballot"])
        return "Birch > Ash" if number % 25 == 0 else every[number - 1]["Mayor"]

    found = []
    for audited in ("r.json", "out"):
        command, rounds = carried_out(["audit", audited, *flags], paper)
        first, last = record_of("audit", audited, *flags), record_of(*command)
        found.append([rounds, *(r.get("contests", [r])[0] for r in (first, last))])
    (rounds, *single), (same_rounds, *of_a_folder) = found
    assert rounds == same_rounds > 1
    for one, other in zip(single, of_a_folder, strict=True):
        assert one.keys() == other.keys()
        assert all(one[k] == other[k] for k in ("next", "risk", "examined", "readings", "margin"))


@pytest.mark.parametrize(
    ("title", "method"),
    [("Mayor", "overstatement"), ("Council", "overstatement"), ("Council", "mismatch")],
)
def test_a_false_winner_of_one_contest_or_of_a_later_seat_is_confirmed_within_the_limit(
    title, method
):
    """The paper is changed as little as `margin` can find, in that one contest."""
    every = town(90)
    publish(every)
    changed = iter(
        understood(write("w.csv", run("margin", "out", "--contest", title, "--witness").stdout))
    )
    recorded = Counter(card[title] for card in every if title in card)
    wanted = Counter(ballot.replace(">", " > ") or "blank" for ballot in changed)
    gone, (turned,) = recorded - wanted, wanted - recorded
    for card in every:
        if gone[card.get(title)] > 0:
            gone[card[title]] -= 1
            card[title] = turned
    lines = [
        {"card": n, "contest": t, "ranking": r}
        for n, c in enumerate(every, 1)
        for t, r in c.items()
    ]
    command = [*AUDIT[:3], "--manifest", "m.csv", "--method", method, *readings(lines)]

    # With all the paper read, `risk` is the least that the sample reached on the way.
    runs, limit, confirmed = tries(100), 0.2, 0
    for seed in range(runs):
        contests = by_contest(record_of(*command, "--seed", seed))
        false = contests.pop(title)
        assert false["outcome"] == "hand count"
        assert [other["outcome"] for other in contests.values()] == ["confirmed"]
        assert title == "Mayor" or false["paper_count"]["places"][0] == ["Oak"]
        confirmed += false["risk"] <= limit
    assert 0 < confirmed / runs <= limit


def test_contests_that_need_no_audit_or_can_have_none_are_listed():
    every = [
        card | {"Clerk": "Yew", "Judge": "blank", "Sheriff": ["Fir", "Box"][n % 2]}
        for n, card in enumerate(town())
    ]
    publish(every, "rule: simultaneous\n")
    command, _ = carried_out(AUDIT, board(every))
    record = record_of(*command)
    assert {name: contest["outcome"] for name, contest in by_contest(record).items()} == {
        **dict.fromkeys(["Mayor", "Council"], "confirmed"),
        **dict.fromkeys(["Clerk", "Judge"], "not needed"),
        "Sheriff": "no margin",
    }
    assert record["outcome"] == "hand count"
    for report in (report_of(*command), said("margin", "out")):
        assert "Sheriff cannot be confirmed by an audit: Box and Fir are tied" in report
        assert "No audit is needed for Clerk" in report and "unopposed" in report

    others = record_of(*command, "--contest", "mayor", "--contest", "Clerk")
    assert (others["outcome"], list(by_contest(others))) == ("confirmed", ["Mayor", "Clerk"])
    assert "of other contests passed over" in others["notes"][0]
    assert "Not audited here: Clerk, Judge, Sheriff and Council." in report_of(
        *command, "--contest", "mayor"
    )
    line = readings([{"card": 1, "contest": "Sheriff", "ranking": "Fir"}])
    assert "list.csv line 2: Sheriff is on no list" in refused(*AUDIT, *line)


def test_margin_plans_the_audit_of_a_folder(cards):
    plan, audit = by_contest(answer("margin", "out")), by_contest(record_of(*AUDIT))
    assert answer("margin", "out", "v.csv") == answer("margin", "out")
    for title, contest in plan.items():
        assert contest["at_least"] == audit[title]["margin"] <= contest["at_most"]
        assert contest["samples"][contest["method"]]["0%"] == len(audit[title]["next"])
    sizes = [len(contest["next"]) for contest in audit.values()]
    assert f"about {max(sizes)} to {sum(sizes)} cards" in said("margin", "out")
    assert "Why fewer cannot, in count" in said("margin", "out", "--contest", "Council")
    assert "Choose it with --contest" in refused("margin", "out", "--witness")


def test_each_contest_takes_its_terms_from_the_folders_election_file():
    own = "  - {contest: Mayor, audit: {method: mismatch, risk-limit: 1%}}\n"
    publish(town(), RULES.replace("  - Mayor\n", own))
    terms = [(c["method"], c["risk_limit"]) for c in record_of(*AUDIT)["contests"]]
    assert terms == [("mismatch", 0.01), ("overstatement", 0.05)]
    assert "contradicts the election file" in refused(*AUDIT, "--method", "overstatement")


def test_sorted_ballots_are_audited_by_mismatch_and_sorted_again_for_a_hand_count():
    every = town()
    rules = "order: random\nsort-ballots: true\naudit: {method: overstatement}\n"
    publish(every, rules, "--seed", "4711")
    assert "was known when the ballots were counted" in refused(*AUDIT, "--seed", "4711")
    assert "Leave out --method" in refused(*AUDIT, "--method", "overstatement")
    assert "so mismatch is used" in report_of(*AUDIT)
    for flags in ([], ["--hand-count"]):
        command, rounds = carried_out([*AUDIT, *flags], board(every))
        record = record_of(*command)
        assert (record["outcome"], rounds) == ("confirmed", 1)
        assert {contest["method"] for contest in record["contests"]} == {"mismatch"}

    # Seven ballots whose winner turns on their being sorted.
    every = [{"Mayor": " > ".join(b)} for b in ["CB", "BA", "CA", "AB", "BA", "BC", "CB"]]
    summary = publish(every, "order: random\nsort-ballots: true\n", "--seed", "4711")
    unsorted = answer("tabulate", "v.csv", "--order", "random", "--seed", "4711")["winners"]
    command, _ = carried_out(AUDIT, board(every))
    assert (
        record_of(*command)["contests"][0]["paper_winners"]
        == summary["contests"][0]["winners"]
        != unsorted
    )


def test_surplus_paper_counts_against_every_contest_and_is_numbered_after_the_last_card(cards):
    margins = [contest["margin"] for contest in record_of(*AUDIT)["contests"]]
    write("m.csv", Path("m.csv").read_text().replace("B2,75", "B2,77"))
    assert [c["margin"] + 2 for c in record_of(*AUDIT)["contests"]] == margins
    surplus = [row for row in list_of(*AUDIT, "--hand-count") if not row["id"]]
    assert [(row["card"], row["contest"], row["batch"]) for row in surplus] == [
        (card, title, "B2") for card in ("301", "302") for title in KINDS
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            {"card": "1", "contest": "Council", "id": "", "batch": ""},
            "do not have Council on card 1",
        ),
        ({"card": "301"}, "on card 301"),
        ({"contest": "Dog catcher"}, '"Dog catcher" is not a contest of this folder'),
        ({"contest": ""}, "names no contest"),
        ({"contest": "Mayor", "ranking": "Oak"}, '"Oak" is not a candidate'),
        ({"id": "C999"}, "Another paper may have been read"),
        ({"drawn_for": "0123456789ab"}, "drawn for another seed"),
    ],
)
def test_a_bad_reading_is_refused_with_its_line(cards, change, words):
    first, *rest = filled_in(list_of(*AUDIT), board(cards))
    message = refused(*AUDIT, *readings([first | change, *rest]))
    assert "list.csv line 2: " in message and words in message


def test_a_card_that_no_list_has_held_is_refused_and_any_contest_of_a_pulled_card_is_taken(cards):
    rows = filled_in(list_of(*AUDIT), board(cards))
    pulled = {int(row["card"]) for row in rows}
    lines = [
        {"card": n, "contest": t, "ranking": r} for n in pulled for t, r in cards[n - 1].items()
    ]
    assert len(lines) > len(rows)
    assert record_of(*AUDIT, *readings(lines))["outcome"] == "confirmed"
    last = {"card": in_draw_order(range(1, 301), 90210)[-1], "contest": "Mayor", "ranking": "Ash"}
    assert "was not drawn" in refused(*AUDIT, *readings([*lines, last]))


def test_what_cannot_be_audited_is_refused(cards):
    assert "one contest's ballots, and 2 are" in refused(*AUDIT, "--paper", 300)
    assert record_of(*AUDIT[:5], "--paper", 200, "--contest", "Council")["surplus"] == 0
    assert "no contests that match" in refused(*AUDIT, "--contest", "Sheriff")
    assert "already uses that file" in refused(*AUDIT, "-o", "out/summary.json")

    rows = readings(filled_in(list_of(*AUDIT), board(cards)))
    before = Path("list.csv").read_bytes()
    assert "has readings in it" in refused(*AUDIT, "--format", "csv", "-o", rows[1])
    assert Path("list.csv").read_bytes() == before

    write("late.csv", Path("v.csv").read_text() + "C301,B1,Ash,Birch,,\n")
    assert "out does not verify against late.csv" in refused("audit", "out", "late.csv", *AUDIT[3:])
    edit("1-mayor/index.html", "Ash", "Birch")
    assert "1-mayor/index.html has been changed" in refused(*AUDIT)
    assert attempt("margin", "out").exit_code == 1
    publish(cards, RULES, "--hide-inputs")
    assert "Publish without --hide-inputs" in refused(*AUDIT)


def test_an_audit_of_one_published_result_points_to_the_whole_folder(cards):
    result, terms = "out/1-mayor/result.json", ["--seed", "90210", "--paper", 300]
    assert "with the whole folder" in refused("audit", result, "v.csv", *terms)
    assert "audit DIR FILE" in attempt("audit", result, "out/1-mayor/ballots.csv", *terms).stderr
    assert "audit DIR FILE" not in attempt(*AUDIT).stderr
    assert "audit DIR FILE" not in run("margin", result, "out/1-mayor/ballots.csv").stderr


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_card_has_one_number_in_every_contest_of_every_system(system):
    files = SYSTEMS[system]()
    published(*files, *AT_ONCE)
    command = ["audit", "out", *files, "--seed", "1", "--hand-count"]
    mayor = list_of(*command, "--contest", "Mayor", "--paper", 6)
    clerk = {
        row["card"]: row["id"] for row in list_of(*command, "--contest", "Clerk", "--paper", 7)
    }
    assert sorted(clerk) == list("1234567") and len(set(clerk.values())) == 7
    assert {row["card"]: row["id"] for row in mayor} == {n: clerk[n] for n in "124567"}


def test_a_row_with_a_count_is_so_many_cards_with_the_contest_or_without():
    header = (
        "Ballot Style,Count,Mayor 1st Choice,Mayor 2nd Choice,Clerk 1st Choice,Clerk 2nd Choice\n"
    )
    rows = "S1,3,,,Oak,Pine\nS2,2,Ash,undervote,Pine,Oak\nS3,1,Birch,Ash,,\n"
    published(write("v.csv", header + rows), *AT_ONCE, "--contest", "Mayor")
    listed = list_of("audit", "out", "v.csv", "--seed", "1", "--paper", 3, "--hand-count")
    assert [row["card"] for row in listed] == ["4", "5", "6"]


def test_the_cards_of_a_file_with_only_other_contests_are_numbered_and_reconciled():
    clerks = write(
        "a.csv", "id,Batch,Clerk 1st Choice,Clerk 2nd Choice\nA1,1,Oak,Pine\nA2,1,Pine,Oak\n"
    )
    mayors = write(
        "b.csv", "id,Batch,Mayor 1st Choice,Mayor 2nd Choice\nB1,2,Ash,Birch\nB2,2,Ash,\n"
    )
    published(clerks, mayors, *AT_ONCE, "--contest", "Mayor")
    manifest = write("m.csv", "Batch,Ballots\n1,2\n2,2\n")
    record = record_of("audit", "out", mayors, clerks, "--seed", "1", "--manifest", manifest)
    assert (record["cards"], record["surplus"]) == (4, 0)
    assert sorted(record["contests"][0]["next"]) == [3, 4]


def test_the_commands_in_the_report_go_from_a_first_round_to_a_hand_count(cards):
    """The paper has another mayor, which the first round is enough to suggest."""
    rng = random.Random(2)
    paper = [card | {"Mayor": "Birch > Ash"} if rng.random() < 0.4 else card for card in cards]
    first = readings(filled_in(list_of(*AUDIT), board(paper)), "list-1.csv")
    mayor = by_contest(record_of(*AUDIT, *first))["Mayor"]
    assert mayor["outcome"] == "continue" and len(mayor["next"]) < 150 <= mayor["remaining"]
    assert "--hand-count Mayor" in attempt(*AUDIT, *first, "--format", "csv").stderr

    text = attempt(*AUDIT, *first).stdout.replace("\\\n", " ")
    assert "sampling will go on to most of the paper" in " ".join(text.split())
    _, all_of_it, give_back = map(shlex.split, re.findall("plurality-veto (audit.*)", text))
    rows = list_of(*all_of_it[:-4])
    assert len(rows) + len(mayor["readings"]) == 300
    readings(filled_in(rows, board(paper)), all_of_it[-1])
    end = by_contest(record_of(*give_back))
    assert (end["Mayor"]["paper_winners"], end["Council"]["outcome"]) == (["Birch"], "confirmed")


def test_a_few_errors_give_an_estimate_and_no_call_for_a_hand_count(cards):
    first, *rest = filled_in(list_of(*AUDIT, "--contest", "Mayor"), board(cards))
    command = [*AUDIT, "--contest", "Mayor", *readings([first | {"ranking": "missing"}, *rest])]
    (mayor,) = record_of(*command)["contests"]
    assert len(mayor["next"]) < mayor["remaining"] < 100
    assert f"expect to read about {mayor['remaining']} more" in report_of(*command)
    assert "--hand-count" not in report_of(*command)


def alaskas_paper(export):
    """What each card says in each contest, from the export's own JSON; None where it is void."""

    def listed(name):
        entries = json.loads((export / f"{name}Manifest.json").read_text("utf-8"))["List"]
        return {entry["Id"]: entry["Description"] for entry in entries}

    contests, candidates, paper, batches = listed("Contest"), listed("Candidate"), {}, Counter()
    for file in export.glob("CvrExport*"):
        for session in json.loads(file.read_text("utf-8"))["Sessions"]:
            batches[session["TabulatorId"], session["BatchId"]] += 1
            id_ = "{TabulatorId}-{BatchId}-{RecordId}".format(**session)
            for contest in (session.get("Modified") or session["Original"])["Cards"][0]["Contests"]:
                marks = [mark for mark in contest["Marks"] if not mark["IsAmbiguous"]]
                ranks = [
                    " = ".join(candidates[m["CandidateId"]] for m in marks if m["Rank"] == rank)
                    for rank in sorted({mark["Rank"] for mark in marks})
                ]
                paper[id_, contests[contest["Id"]]] = " > ".join(ranks) or "blank"
    return paper, [[*batch, cards] for batch, cards in batches.items()]


@needs_real
def test_faultless_paper_confirms_every_contest_of_alaskas_export_in_one_list():
    export = REAL / "dominion/alaska-2024-partial"
    paper, batches = alaskas_paper(export)
    write("m.csv", as_csv([["Tabulator", "Batch Name", "Number of Ballots"], *batches]))
    published(export, *AT_ONCE)
    audit = ["audit", "out", export, "--seed", "90210", "--manifest", "m.csv"]
    for report in (said("margin", "out"), report_of(*audit)):
        assert "73 in U.S. Representative" in report

    def reading(row):
        return "invalid" if row["note"] else paper[row["id"], row["contest"]]

    command, rounds = carried_out(audit, reading)
    record = record_of(*command)
    assert (record["outcome"], rounds, record["cards_read"]) == ("confirmed", 1, 74)
    assert Counter(c["outcome"] for c in record["contests"]) == {"confirmed": 6, "not needed": 46}
    assert not any(contest["differing"] for contest in record["contests"])


@needs_real
@pytest.mark.parametrize(
    ("rules", "is_announced"), [("title: Alaska", 0), ("rule: simultaneous", 1)]
)
def test_a_draft_gives_every_contest_of_alaska_the_same_terms(rules, is_announced):
    export, announced = REAL / "dominion/alaska-2024-partial", write("e.yaml", rules)
    draft = run("inspect", export, "--election", announced, "--format", "election").stdout
    assert len(re.findall("(?m)^ *audit:", draft)) == draft.count("\naudit:") == is_announced
