"""The flags that state a table: --rows, --rank-labels, --best and --delimiter space."""

import pytest

import plurality_veto_cli as pv
from tests.support.command import (
    advice,
    attempt,
    check,
    count,
    doubts,
    refused,
    run,
    understood,
    verified,
    write,
)
from tests.support.exports import workbook

TWO_TABLES = "Chair\nRank 1,Rank 2\nAsh,Oak\nOak,Ash\nAsh,\n\nClerk\nElm,Yew,Fir\n2,1,3\n1,2,\n"
LONG = "id,rank,choice\na,{},Ash\na,{},Oak\nb,{},Oak\n"


@pytest.mark.parametrize(
    ("text", "flags", "ballots"),
    [
        (TWO_TABLES, "--rows -5", ["Ash>Oak", "Oak>Ash", "Ash"]),
        (TWO_TABLES, "--rows 4-5", ["Oak>Ash", "Ash"]),
        (TWO_TABLES, "--rows 9-", ["Yew>Elm>Fir", "Elm>Yew"]),
        (TWO_TABLES, "--rows 7-", ["Yew>Elm>Fir", "Elm>Yew"]),
        (TWO_TABLES, "--header 8 --rows 10-10", ["Elm>Yew"]),
        (TWO_TABLES, "--header 0 --rows 3-4", ["Ash>Oak", "Oak>Ash"]),
        ('Rank 1\nAsh\nOak\n"never closed\n', "--rows -3", ["Ash", "Oak"]),
        ("Ash,Oak\nTop,Next\n,top\n", "--rank-labels Top,Next", ["Ash>Oak", "Oak"]),
        ("Ash,Oak,Elm\n1,0,2\n", "--rank-labels 0,1,2", ["Oak>Ash>Elm"]),
        ("Ash,Oak\n*,-\n-,*\n", "--rank-labels *,-", ["Ash>Oak", "Oak>Ash"]),
        (LONG.format("B", "A", "A"), "--layout long --rank-labels A,B", ["Oak>Ash", "Oak"]),
        (",Kim\nAsh,B\nOak,A\n", "--layout voter-columns --rank-labels A,B", ["Oak>Ash"]),
        ("Ash,Oak,Elm\n0,70,7.5\n-1,,-3\n", "--best highest", ["Oak>Elm>Ash", "Ash>Elm"]),
        ("Ash,Oak,Elm\n5,5,1\n", "--best highest --overvote equal", ["Ash=Oak>Elm"]),
        ("Ash,Oak,Elm\n0,2,1\n", "--best highest --unranked 0", ["Oak>Elm"]),
        ("Ash points,Oak points\n1,2\n", "--best lowest", ["Ash points>Oak points"]),
        (LONG.format(1, 2, 9), "--best highest", ["Oak>Ash", "Oak"]),
        (",Kim\nAsh,3\nOak,9\n", "--layout voter-columns --best highest", ["Oak>Ash"]),
        ("  Ash   Oak\n  2\t1 \n1  2\n", "--delimiter space", ["Oak>Ash", "Ash>Oak"]),
        ('"Ash Tree"  Oak\n2 1\n', "--delimiter space", ["Oak>Ash Tree"]),
        ("3 1\n1 2 3\n", "--delimiter space --header 0 --layout rank-columns", ["3>1", "1>2>3"]),
    ],
)
def test_a_table_is_read_as_the_flags_state_it(text, flags, ballots):
    file = write("v.csv", text)
    assert understood(file, *flags.split()) == ballots
    verified(file, *flags.split())


def test_rows_can_be_stated_far_down_a_file_and_in_a_workbook():
    lines = ["Rank 1,Rank 2", *["Ash,Oak"] * 3000, "Oak,Elm", "Elm,Oak", "", "Elm,Yew", "2,1"]
    file = write("v.csv", "\n".join(lines))
    assert understood(file, "--rows", "3002-3003") == ["Oak>Elm", "Elm>Oak"]
    assert understood(file, "--header", "3005") == ["Yew>Elm"]
    book = workbook(Votes=[line.split(",") for line in TWO_TABLES.splitlines()])
    assert understood(book, "--rows", "4-5") == ["Oak>Ash", "Ash"]
    assert pv.read(book, rows="9-", best="highest").read == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--rows 5", "as in 4-20"),
        ("--rows 5-3", "as in 4-20"),
        ("--rows 0-3", "as in 4-20"),
        ("--rows 50-", "line 50: there are no ballots on these lines"),
        ("--header 8 --rows 3-5", "a line below --header"),
        ("--rank-labels A,a", "a word twice"),
        ("--rank-labels A,B --best highest", "leave out --best"),
        (
            "--header 8 --rank-labels 1,3",
            'line 9: "2" is not a rank, which is one of --rank-labels',
        ),
    ],
)
def test_what_cannot_be_followed_is_refused(flags, cause):
    assert cause in refused("tabulate", write("v.csv", TWO_TABLES), *flags.split())


def test_each_flag_says_where_it_has_no_effect():
    flags = ["--rows", "1-2", "--rank-labels", "A,B", "--best", "lowest"]
    notes = run("tabulate", write("v.yaml", "- [Ash, Oak]\n"), *flags).stderr
    assert [flag for flag in flags[::2] if f"{flag} has no effect" not in notes] == []


@pytest.mark.parametrize(
    "forged", [{"end": 2}, {"highest_is_best": True}, {"rank_labels": ["2", "1"]}]
)
def test_a_recorded_plan_cannot_state_what_the_options_do_not(forged):
    file = write("v.csv", "Ash,Oak\n1,2\n2,1\n1,2\n")
    result = count(file)
    result["reading"][0] |= forged
    assert check(result, file).exit_code == 1


def test_what_follows_an_empty_line_is_offered_to_be_left_out():
    file = write("v.csv", TWO_TABLES)
    assert understood(file, *advice(refused("tabulate", file))[0]) == ["Ash>Oak", "Oak>Ash", "Ash"]


@pytest.mark.parametrize(
    ("ending", "kinds"),
    [
        ("\nChecked\n", ["lines"]),
        ("Counted by the clerk and two tellers\n", ["lines"]),
        ("\nOak,Ash\n", []),
        ("Dale Smith\n", []),
    ],
)
def test_a_remark_below_the_ballots_is_a_doubt_and_a_write_in_is_not(ending, kinds):
    assert doubts(write("v.csv", "Rank 1,Rank 2\nAsh,Oak\nOak,Ash\nAsh,\n" + ending)) == kinds


NUMBERS = "1,2,3\n2,1,3\n1,,2\n2,3,1\n1,,\n"
AS_RANKINGS = ["Ash>Oak>Elm", "Oak>Ash>Elm", "Ash>Elm", "Elm>Ash>Oak", "Ash"]


@pytest.mark.parametrize(
    "rows", ["5\n" + NUMBERS, "7,6,6\n" + NUMBERS, NUMBERS + "5\n", NUMBERS + "7,6,6\n"]
)
def test_totals_above_or_below_rank_numbers_are_offered_to_be_left_out(rows):
    message = attempt("tabulate", write("v.csv", "Ash,Oak,Elm\n" + rows)).stderr
    assert "these numbers may be totals" in message
    assert understood("v.csv", *advice(message)[0]) == AS_RANKINGS


@pytest.mark.parametrize("row", ["1,2,9", "5,2,", ",4,"])
def test_a_voter_who_puts_a_candidate_far_down_is_no_row_of_totals(row):
    assert doubts(write("v.csv", f"Ash,Oak,Elm\n{row}\n{NUMBERS}")) == []


@pytest.mark.parametrize("line", ["Voter {n}: {}", "{n}. {}", "{n} {}", "{} : {n}"])
def test_no_offer_leaves_out_a_column_that_has_votes_beside_other_text(line):
    rankings = ["Ash,Oak,Elm", "Oak,Ash,Elm", "Ash,Elm,Oak", "Elm,Oak,Ash", "Oak,Elm,Ash"]
    text = "\n".join(line.format(ranking, n=n) for n, ranking in enumerate(rankings, 1))
    message = refused("tabulate", write("v.csv", text))
    assert "a candidate's name beside other text" in message
    assert advice(message) == []


def test_voters_named_after_a_candidate_are_still_offered_to_be_left_out():
    text = "Kim Ash,Ash,Oak\nLee Ash,Oak,Ash\nPat Oak,Oak,Ash\nSam Oak,Ash,Oak\n"
    (flags,) = advice(refused("tabulate", write("v.csv", text)))
    assert understood("v.csv", *flags) == ["Ash>Oak", "Oak>Ash", "Oak>Ash", "Ash>Oak"]


def test_no_offer_is_made_under_which_most_ballots_prefer_nobody():
    marks = [(1, "Ash"), (2, "Oak"), (3, "Elm")]
    rows = [f"{paper},{name},{n},{n}" for paper in range(2101, 2111) for n, name in marks]
    file = write("v.csv", "\n".join(["Paper,Person,Written,Taken", *rows]))
    assert advice(refused("tabulate", file)) == []


def test_a_second_header_in_other_words_is_no_ballot():
    text = "id,ranking\n1,Ash > Oak\n2,Oak > Ash\nvoter,ballot\n3,Ash > Oak\n"
    assert "line 4: this row reads as a header" in refused("tabulate", write("v.csv", text))


@pytest.mark.parametrize(
    ("header", "usual", "late"),
    [
        ("id,rank,choice,write-in", "v{n},1,Ash,\nv{n},2,Oak,", "w,1,Ash,\nw,2,,Elm"),
        ("Rank 1,Rank 2,Other", "Ash,Oak,\nElm,Yew,", "Ash,Oak,Elm"),
        ("Q [Ash],Q [Oak],Elm", "1,2,\n2,1,", "2,3,1"),
    ],
)
def test_a_column_that_is_first_filled_far_down_is_tried_too(header, usual, late):
    lines = [header, *(usual.format(n=n) for n in range(800)), late]
    assert "is not read, but" in refused("tabulate", write("v.csv", "\n".join(lines)))


def test_a_table_above_the_header_is_no_title():
    text = "Ash,Oak\nGold,Tin\nTin,Gold\nGold,Tin\n\nElm,Yew,Fir\n" + "1st,2nd,3rd\n" * 9
    assert "look like another table" in attempt("tabulate", write("v.csv", text)).stderr
    assert doubts("v.csv", "--header", "6") == []
