"""The record that a board reads and signs."""

import json
import re
from hashlib import sha256
from pathlib import Path

import pytest

from tests.support import one_contest_audit
from tests.support.audits import carried_out, in_draw_order, record_of, report_of
from tests.support.command import attempt, run, write
from tests.support.one_contest_audit import VOTES, filled, flat, saved
from tests.support.town_audit import AUDIT, RULES, board, publish, town


def finished(paper, *flags):
    return carried_out([*AUDIT, *flags], board(paper))[0]


def page_of(command):
    body = attempt(*command, "--format", "html").stdout.partition("<main>")[2]
    return " ".join(re.sub("<[^>]*>", " ", body).split())


def with_slips(cards):
    slipped = [n for n in in_draw_order(range(1, 301), 90210) if 1 <= n % 10 <= 6][:2]
    return [c | {"Mayor": "Ash > Cedar"} if n in slipped else c for n, c in enumerate(cards, 1)]


def test_the_outcomes_the_paper_and_the_signatures_come_before_the_ballots_that_differ():
    publish(cards := town(), RULES + "from: csv\n")
    command = finished(with_slips(cards))
    record, page = record_of(*command), page_of(command)
    mayor, council = record["contests"]
    in_order = [
        "Confirmed: the results of 2 contests",
        "Audit of Elmton, 2026",
        f"Mayor Ash confirmed {mayor['examined']} of 300 2 {100 * mayor['risk']:.3g}%",
        f"Council Oak and Pine confirmed {council['examined']} of 200 0 ",
        "300 cards in 4 batches, against 300 records",
        "Signature",
        "Ballots that differ",
        f"{min(mayor['differing'])} Ash &gt; Birch Ash &gt; Cedar",
        "--from csv",
        *(file["sha256"] for file in [*record["inputs"], record["election"], *record["manifests"]]),
    ]
    assert re.search(".*".join(map(re.escape, in_order)), page)
    assert page.count("Ash &gt; Birch") == len(mayor["differing"]) < len(mayor["readings"])
    assert not re.search(r"[a-z]_[a-z]", page + report_of(*command))


def test_after_a_hand_count_it_is_short_and_has_no_risk():
    publish(cards := town(3_000))
    command = finished([cards[0] | {"Mayor": "Cedar"}, *cards[1:]], "--hand-count")
    assert len(attempt(*command).stdout.splitlines()) < 80
    assert len(record_of(*command)["contests"][0]["readings"]) == 3_000
    for text in (page_of(command), report_of(*command)):
        assert "Mayor Ash confirmed all 3,000 1" in text
        assert "risk" not in text.lower() and "%" not in text


@pytest.mark.parametrize("nobody", ["Ash", "Pine"])
@pytest.mark.parametrize("flags", [[], ["--hand-count"]])
def test_none_of_the_above_is_never_said_to_be_elected(nobody, flags):
    publish(cards := town(), RULES + f"none-of-the-above: {nobody}\n")
    title, seated = (
        ("Mayor", "nobody, as Ash wins")
        if nobody == "Ash"
        else ("Council", "Oak, and no more, as Pine wins")
    )
    command = finished(cards, "--contest", title, *flags)
    assert report_of(*command).startswith(f"Confirmed: the paper elects {seated}")
    assert not re.search(
        f"elects (\\w+ and )?{nobody}|{title} (\\w+ and )?{nobody}", page_of(command)
    )


def test_paper_on_which_none_of_the_above_wins_elects_nobody():
    publish(cards := town(), RULES + "none-of-the-above: Birch\n")
    command = finished([card | {"Mayor": "Birch"} for card in cards], "--contest", "Mayor")
    assert report_of(*command).startswith("Overturned: the paper elects nobody, as Birch wins")


@pytest.mark.parametrize("form", ["text", "json", "html"])
def test_the_record_says_what_was_audited(counted_at_once, form):
    write("v.csv", VOTES.replace("Rank 1,Rank 2", "Mayor 1st Choice,Mayor 2nd Choice"))
    flags = ["--withdraw", "Ash", "--order", "random", "--ties", "lot", "--seed", "4711"]
    run("tabulate", "v.csv", *flags, "--certificate", "r.json")
    rows = filled()
    rows[1][-1] = "missing"
    command = [
        *one_contest_audit.AUDIT,
        *saved(rows),
        "--method",
        "overstatement",
        "--format",
        form,
    ]
    record = flat(*command)
    hashes = [sha256(Path(f).read_bytes()).hexdigest() for f in ("r.json", "v.csv", "list.csv")]
    for part in ["Mayor", "--withdraw Ash struck", "4711", "90210", "overstatement", *hashes]:
        assert part in record
    assert str(rows[1][1]) in record
    assert "--format html" not in record or form == "text"
    if form == "json":
        found = json.loads(attempt(*command).stdout)
        assert found["numbers_matter"] and found["readings"][0]["cost"] == "2"
    else:
        assert "a new scan of the same paper could elect someone else" in record
