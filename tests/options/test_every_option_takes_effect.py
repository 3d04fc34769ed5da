"""The second rule: every option takes effect, or says that it could not."""

from itertools import combinations

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.options.reading import READING
from tests.support.command import (
    CASES,
    PAPER,
    advice,
    answer,
    attempt,
    check,
    count,
    refused,
    run,
    understood,
    verified,
    write,
)

# Each option has rows of its own to act on, so that its effect shows whatever the others do.
FORM = (
    "Timestamp,id,Email,n2,Town,Rank 1,Rank 2,Rank 3,Rank 4\n"
    "2026-03-09 09:00,k1,a@example.org,2,N,Ash,Birch,,\n"
    "2026-03-09 09:01,k2,A@example.org,1,N,Birch,Ash,,\n"
    "2026-03-09 09:02,k3,c@example.org,1,N,Ash,overvote,Birch,\n"
    "2026-03-09 09:03,k4,d@example.org,1,N,Ash,,Cedar,\n"
    "2026-03-09 09:04,k5,e@example.org,1,S,Birch,Birch,Ash,\n"
    "2026-03-09 09:05,k6,f@example.org,1,S,Dale,Ash,,\n"
    "2026-03-09 09:06,k7,g@example.org,1,S,Sedar,Ash,,\n"
    "2026-03-09 09:07,k8,h@example.org,1,S,Cedar,nix,,\n"
    "2026-03-09 09:08,k9,i@example.org,1,S,Cedar,both,,\n"
    "2026-03-09 09:09,l1,j@example.org,1,S,Cedar,Ash+Birch,,\n"
    "2026-03-09 09:10,l2,k@example.org,1,S,Ash,Birch,Cedar,Elm\n"
)
ACTING = {
    "overvote": "skip",
    "max_skipped": 0,
    "repeat": "stop",
    "withdraw": ["Dale"],
    "alias": {"Sedar": "Cedar"},
    "unranked": ["nix"],
    "overvote_label": ["both"],
    "overvote_separator": "+",
    "max_rank": 3,
    "duplicates": "last",
    "id_column": "none",
    "count_column": "n2",
    "by": "Town",
}
STEERING = {
    "from_format": "csv",
    "layout": "rank-columns",
    "encoding": "cp1252",
    "delimiter": ",",
    "header": 1,
    "columns": ["6", "7", "8", "9"],
    "accept_reading": True,
    "candidates": ["Ash", "Birch", "Cedar", "Dale", "Elm", "Sedar", "nix", "both", "Ash+Birch"],
    "decimal": "point",
    "contest": "Chair",
    "sheet": "Votes",
    "blt_names": "lines",
    "pictures": "empty",
    "rows": "2-",
    "best": "lowest",
}


def outcome(**options):
    profile = pv.read("v.csv", **options)
    rankings = [profile.spell(profile.rankings[row]) for row in profile.rows]
    return rankings, profile.weights, profile.voters, profile.reading.fields.get("by")


def changes(before, after):
    rows = {row: now for row, now in enumerate(after[0]) if now != before[0][row]}
    return rows, [now if now != was else None for was, now in zip(before, after, strict=True)][1:]


def test_each_reading_option_keeps_its_effect_beside_each_other():
    tested_apart = {"peers", "sort_ballots", "roll_weight", "roll_where", "rank_labels"}
    assert {*ACTING, *STEERING, *tested_apart} == set(READING)
    write("v.csv", FORM)
    alone = {name: changes(outcome(), outcome(**{name: ACTING[name]})) for name in ACTING}
    assert [name for name, (rows, rest) in alone.items() if not rows and not any(rest)] == [
        "id_column"
    ]
    every = ACTING | STEERING
    for one, other in combinations(every, 2):
        both = outcome(**{one: every[one], other: every[other]})
        for name, beside in ((one, other), (other, one)):
            if (name, beside) == ("overvote_separator", "candidates"):
                notes = pv.read("v.csv", **{one: every[one], other: every[other]}).notes
                assert any("--overvote-separator" in note for note in notes)
            elif name in ACTING:
                assert changes(outcome(**{beside: every[beside]}), both) == alone[name], (
                    one,
                    other,
                )


@pytest.mark.parametrize(
    "flags",
    [
        *("--alias Yew=c1", "--unranked nix", "--overvote-label both", "--overvote-separator +"),
        *("--decimal comma", "--pictures empty", "--sheet A", "--blt-names lines", "--contest A"),
        *("--best highest", "--layout id-only", "--withdraw Yew", "--ties share --ties fewest"),
        *("--roll-weight Shares", "--roll-weight none", "--roll-where A=b", "--roll-where none"),
        "--dead-heat lot",
    ],
)
def test_an_option_that_finds_nothing_says_so(flags):
    assert run("tabulate", PAPER).stderr == ""
    assert flags.split()[0] in attempt("tabulate", PAPER, *flags.split()).stderr


def test_the_same_flag_twice_over_is_no_matter():
    assert run("tabulate", PAPER, "--ties", "share", "--ties", "share").stderr == ""


def revotes(*times):
    rows = [f'"{time}",kim@example.org,{name},Yew' for time, name in zip(times, "AB", strict=True)]
    return write("v.csv", "\n".join(["Timestamp,Email,Rank 1,Rank 2", *rows]))


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("3/10/2026 9:00:00", "3/9/2026 10:00:00"),
        ("3/9/2026 10:00:00", "3/9/2026 9:00:00"),
        ("2026/03/09 1:05:00 PM GMT+1", "2026/03/09 11:05:00 AM GMT+1"),
        ("2026/03/09 1:05:00 AM EST", "2026/03/09 12:05:00 AM EST"),
        ("2026-03-09T09:00:00-05:00", "2026-03-09T10:00:00Z"),
        ("01.04.2026 09:00", "02.03.2026 09:00"),
        ("1/4/2026 9:00", "13/3/2026 9:00"),
        ("46023.5", "46023.25"),
    ],
)
def test_duplicates_go_by_the_times(later, earlier):
    assert understood(revotes(later, earlier), "--duplicates", "last") == ["A>Yew", ""]
    assert understood(revotes(later, earlier), "--duplicates", "first") == ["", "B>Yew"]
    assert understood(revotes(earlier, later), "--duplicates", "last") == ["", "B>Yew"]
    assert run("inspect", "v.csv", "--duplicates", "last").stderr == ""


@pytest.mark.parametrize("times", [("1/4/2026", "2/3/2026"), ("Monday", "Sunday")])
def test_times_that_do_not_tell_are_a_doubt(times):
    assert (
        "cannot tell from the times"
        in run("inspect", revotes(*times), "--duplicates", "last").stderr
    )


def test_an_id_or_an_address_makes_a_duplicate_in_any_case_and_under_any_id_column():
    file = write(
        "v.csv", "voter,Email,Rank 1\nkim,a@x.org,A\nKIM,b@x.org,B\nlee,B@x.org,C\nmax,,D\n"
    )
    for flags in ([], ["--id-column", "none"], ["--id-column", "voter"]):
        assert understood(file, "--duplicates", "last", *flags) == ["", "", "C", "D"]
    published = run("convert", file, "--duplicates", "last", "--id-column", "none", "--to", "csv")
    assert "max" not in published.stdout


def test_a_forms_own_numbers_match_nobody():
    file = write(
        "v.csv", "ID,Completion time,Email,Rank 1\n1,3/9/26,anonymous,A\n2,3/9/26,anonymous,B\n"
    )
    assert "cannot tell who voted twice" in run("inspect", file, "--duplicates", "last").stderr
    assert understood(file, "--duplicates", "last", "--id-column", "Email") == ["A", "B"]


def test_batches_of_different_tabulators_stay_apart():
    text = "Tabulator,Batch,Rank 1\n1,1,A\n2,1,B\n2,2,B\n"
    assert list(verified(write("v.csv", text), "--by", "batch")["breakdown"]) == [
        "1-1",
        "2-1",
        "2-2",
    ]


def test_a_flow_that_was_not_announced_is_noticed():
    run("tabulate", PAPER, "--rule", "random-dictatorship", "--flow", "c1", "--certificate", "r")
    plain = attempt("verify", "r", PAPER, "--election", write("e", "rule: random-dictatorship"))
    assert (plain.exit_code, "--flow c1" in plain.stderr) == (1, True)
    run("verify", "r", PAPER, "--election", write("e", "rule: random-dictatorship\nflow: C1"))


@pytest.mark.parametrize(
    "wrong",
    [
        *({"seats": "2"}, {"q": 1.5}, {"order": 3}, {"ties": 1}, {"tie_order": "c1,c2"}),
        *({"scores": [1]}, {"rounds": 0.5}, {"flow": 1}, {"start": []}, {"seed": [1]}, {"rule": 1}),
    ],
    ids=str,
)
def test_a_value_of_the_wrong_type_is_named(wrong):
    with pytest.raises(pv.InputError, match=f"^{next(iter(wrong))} cannot be"):
        pv.tabulate(pv.read(PAPER), **wrong)


def test_so_it_is_for_reading_and_checking():
    for name, call in {
        "max_rank": lambda: pv.read(PAPER, max_rank="2"),
        "withdraw": lambda: pv.read(PAPER, withdraw="c1"),
        "files": lambda: pv.read([PAPER]),
        "profile": lambda: pv.tabulate(PAPER),
        "result": lambda: pv.verify(3, PAPER),
        "election": lambda: pv.verify(count(PAPER), PAPER, election={}),
    }.items():
        with pytest.raises(pv.InputError, match=f"^{name} cannot be"):
            call()


def test_each_contest_that_is_offered_can_be_counted():
    file = CASES / "contests/contest-loop.csv"
    assert '"Choice_1" or "Party Id"' in refused("tabulate", file)
    assert count(file, "--contest", "Choice_1")["first_choices"] == {
        "Ash": 2,
        "Birch": 1,
        "Cedar": 1,
    }
    assert answer("inspect", file, "--contest", "Party Id")["candidates"] == [
        "Blue",
        "Green",
        "Red",
    ]
    both = write("v.csv", file.read_text() + "8,Oak,Elm,Red,Blue\n")
    assert advice(refused("tabulate", both, "--contest", "7")) == []
    assert len(understood(both, "--contest", "7", "--columns", "2,3")) == 4


def test_an_order_file_may_have_a_title_and_excels_separator_line():
    order = write("o.csv", "sep=;\nDrawn on Monday\nballot;note\n4;\n3;\n2;\n1;\n")
    assert count(PAPER, "--order-file", order)["options"]["order_list"] == [4, 3, 2, 1]


def test_a_rank_as_a_spreadsheet_may_write_it():
    assert understood(write("v.csv", "Ash,Oak\n1E+00,2E+00\n2.00E+00,1.0E+0\n")) == [
        "Ash>Oak",
        "Oak>Ash",
    ]


def test_verify_says_when_a_copy_was_only_saved_in_another_way():
    text = "Rank 1,Rank 2\nZoë,Ash\nAsh,Zoë\nZoë,\n"
    result = count(write("v.csv", text))
    for copy in (text.replace("\n", "\r\n").encode(), text.encode("utf-16"), text[:-1].encode()):
        assert "saved as UTF-8, with LF line ends" in check(result, write("w.csv", copy)).stderr
    assert "same text" not in check(result, write("w.csv", text + "Ash,\n")).stderr
    mangled = run("tabulate", "v.csv", "--format", "json").stdout.encode().decode("cp437")
    done = attempt("verify", write("r.json", mangled.encode("utf-16")), "v.csv")
    assert (done.exit_code, "another encoding" in done.stderr) == (1, True)
