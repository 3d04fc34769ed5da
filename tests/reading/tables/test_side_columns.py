"""Columns and lines beside a ranking: those with no vote cost nothing, and the rest are told."""

import pytest

from tests.support.command import advice, attempt, doubts, refused, understood, write

RANKS = "Ballot,Rank 1,Rank 2\n1,Ash,Oak\n2,Oak,Ash\n3,Oak,\n"
GRID = "Q [Ash],Q [Oak]"
BALLOTS = ["Ash>Oak", "Oak>Ash", "Oak"]


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        ("Election,Chair\nSeats,1\nEligible voters,40\nBallots cast,3\n\n" + RANKS, BALLOTS),
        (
            "Members,Present,Quorum\n80,3,20\n\n"
            + RANKS.replace("\n1", "\nk").replace("\n2", "\nl").replace("\n3", "\nm"),
            BALLOTS,
        ),
        ("Candidates,Ash,Oak\n\nVoter,Ranking\nk,Ash > Oak\nl,Oak > Ash\nm,Oak\n", BALLOTS),
        ("\u2003\n" + RANKS, BALLOTS),
        (RANKS.replace("\n3", "\n\n3"), BALLOTS),
        ("Rank 1,Rank 2,Postal\nAsh,Oak,0\nOak,Ash,1\nOak,,0\n", BALLOTS),
        ("Voter,Count,,Ash,Oak\nk,2,,1,2\nl,1,,,1\n", ["Ash>Oak", "Ash>Oak", "Oak"]),
        (
            "Q [Choix 1],Q [Choix 2]\nRoom 2,Room 1\nRoom 1,Room 2\n",
            ["Room 2>Room 1", "Room 1>Room 2"],
        ),
        ("Ranking,Proxy held by\nAsh > Oak,\nOak > Ash,\nOak,Ash\n", BALLOTS),
        (f"{GRID},Rate the evening\n1,2,3\n2,1,3\n,1,\n", BALLOTS),
        (
            "Q [1st choice],Q [2nd choice]\nAsh,1984\nOak,1984\n1984,Ash\n",
            ["Ash>1984", "Oak>1984", "1984>Ash"],
        ),
        (
            "Ash,Oak\nOak,1984\n1984,Ash\nAsh,1984\n",
            ["Ash>Oak", "Oak>1984", "1984>Ash", "Ash>1984"],
        ),
        ("Annual election\n1,2\nAsh,Oak\nOak,Ash\nOak,\n", BALLOTS),
        (f"Timestamp,{GRID},Table,Grade\n9:01,1,2,1,9\n9:02,2,1,2,10\n9:03,,1,2,9\n", BALLOTS),
    ],
)
def test_what_holds_no_vote_raises_no_doubt(text, ballots):
    assert (understood(write("v.csv", text)), doubts("v.csv")) == (ballots, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Rank 1,Rank 2,Thrid\nAsh,Oak,Elm\nAsh,Oak,Yew\nOak,Elm,Ash\n", '"Thrid" is not read'),
        ("Rank 1,Write-in,Rank 2\n,Zoe,\nAsh,,Oak\nOak,,Ash\n", "column of write-ins"),
        ("Rank 1,Who,Rank 2\nOther,Zoe,Ash\nOther,Max,\nAsh,,Oak\n", "column of write-ins"),
        ("1 (worst) to 2 (best) [Ash],1 (worst) to 2 (best) [Oak]\n1,2\n", "--best highest"),
        ("Ash,Oak,,Firsts\n1,2,,60\n2,1,,39\n" + "1,2\n" * 97, "add --columns 1,2"),
        ("Rank 1,Rank 2,Thrid\nAsh,Oak,Elm\nOak,Elm,Ash\nElm,Ash,#REF!\n", '"Thrid" is not read'),
        ("Points [Ash],Points [Oak]\n1,2\n", "--best highest"),
        ("Q [2 (best)],Q [1 (worst)]\nAsh,Oak\nOak,Ash\n", "add --columns 1,2"),
        ("Ash,Oak,Days\n1,2,Mon;Tue\n2,1,Tue;Mon\n", "2 contests"),
        (f"{GRID}\nGold,Tin\nTin,Gold\n", "list them with --rank-labels"),
        (f"{GRID}\nTop,2nd\n2nd,Top\n", "with --rank-labels, best first"),
        ("Rank 1,Rank 2\n,Ash\n,Oak\n,Ash\nAsh,Oak\n", "nothing at rank 1"),
        (RANKS + "4,Ash,\n\nWinner,Oak\n", "add --rows -5"),
        ("Rank 1,Rank 2\n" + "A,O\nO,A\n" * 2 + "\nA,Ash\nO,Oak\n", "add --rows -5"),
        ("Rank 1,Rank 2,,Name,Votes\nAsh,Oak,,Ash,5\nOak,Ash,,Oak,9\n", "--count-column none"),
        ("A score of 1 indicates the option was least liked.\nAsh,Oak\n1,2\n", "are scores"),
        ("2 is your first choice [Ash],2 is your first choice [Oak]\n1,2\n", "are scores"),
        ("(2 = le meilleur) [Ash],(2 = le meilleur) [Oak]\n1,2\n", "give --best highest"),
        ("Ash,Oak,Elm\n0,,\n1,0,\n,0,\n2,1,0\n", "add --rank-labels 0,1,2"),
        ("Chair\n2,Ash,Oak,Elm\n1,Elm,Ash,\n1,Oak,,\n", "Error"),
        ("3,1=2\n1,2,3\n", "add --layout rank-columns --header 0"),
        ("Hall 1,Hall 2\nPrio 1,Prio 2\n", "--rank-labels 'Prio 1,Prio 2'"),
        ("Email,Grade\nkim@example.org,9\nlee@example.org,9\n", "only one column has numbers"),
    ],
)
def test_what_may_hold_one_is_told(text, words):
    assert words in attempt("tabulate", write("v.csv", text), "--format", "winner").stderr


@pytest.mark.parametrize(
    "text",
    [
        "Chair\nAsh,,\nElm,Ash,\nOak,Elm,Ash\nRank 1,Rank 2,Rank 3\n",
        "1,Oak,Ash\n2,Oak\n7,Ash,Oak\ncount,Rank 1,Rank 2\n",
        "1,Ash,Elm,Oak\n7,Ash,,\n7,Elm,Oak,Ash\ncount,Rank 1,Rank 2,Rank 3\n",
        ",1,\n1,2,\n2,1,3\nAsh,Oak,Elm\n",
    ],
)
def test_a_sheet_that_was_sorted_with_its_header_is_refused(text):
    assert "v.csv line" in refused("tabulate", write("v.csv", text))


def test_voters_slips_do_not_make_another_layout_fit_better():
    file = write("v.csv", "Ash,Oak,Elm\n" + "1,2,3\n3,1,2\n" * 8 + "2,2,3\n" * 3)
    assert understood(file, "--overvote", "skip")[-4:] == ["Oak>Elm>Ash", "Elm", "Elm", "Elm"]


def test_a_rank_between_others_is_offered_in_its_place():
    file = write("v.csv", "Rank 1,Notes,Rank 3\nAsh,Oak,Elm\nOak,Elm,Ash\nElm,Ash,Oak\n")
    assert advice(refused("tabulate", file))[0] == ["--columns", "1,2,3"]


@pytest.mark.parametrize("between", ["", "Why,"])
def test_names_before_the_ranks_may_be_first_choices_though_they_add_nothing_as_last(between):
    rows = [("Ash", "Oak,Elm"), ("Oak", "Elm,Ash"), ("Elm", "Ash,Oak"), ("Ash", "Elm,Oak")]
    lines = [f"{first},{between and 'no reason,'}{rest}\n" for first, rest in rows]
    file = write("v.csv", f"Favourite,{between}Choice 1,Choice 2\n" + "".join(lines))
    columns = "1,3,4" if between else "1,2,3"
    assert f"If it is the first rank, add --columns {columns}." in attempt("tabulate", file).stderr
    assert doubts(file) == ["status"]
    assert understood(file, "--columns", columns)[0] == "Ash>Oak>Elm"


def test_a_short_row_is_a_doubt_where_spaces_part_the_cells():
    flags = ["--delimiter", "space", "--layout", "candidate-columns"]
    assert doubts(write("v.txt", "Ash Oak\n1   2\n    1\n"), *flags) == ["status"]
    file = write("v.txt", "Ash Oak\n1   2\n-   1\n")
    assert (understood(file, *flags), doubts(file, *flags)) == (["Ash>Oak", "Oak"], [])


def test_each_of_several_tables_is_offered():
    table = "Rank 1,Rank 2\n{0},{1}\n{1},{0}\n{0},{1}\n"
    file = write("v.csv", table.format("Ash", "Oak") + "\n" + table.format("Elm", "Fir"))
    assert advice(refused("tabulate", file)) == [["--rows", "1-4"], ["--rows", "6-"]]
    assert understood(file, "--rows", "6-") == ["Elm>Fir", "Fir>Elm", "Elm>Fir"]


def test_an_offer_that_needs_a_second_answer_states_both_conditions():
    file = write("v.csv", "who,top,next\nkim,Ash,Oak\nlee,Oak,Ash\n")
    both = "If it is a ballot, and to leave out column 1, add --header 0 --columns 2,3."
    assert both in refused("tabulate", file)


def test_an_offer_that_also_mends_a_name_asks_about_that_name():
    file = write("v.csv", "top,next\nAsh,Birch\nBirch,Ash\nBirhc,Ash\n")
    message = refused("tabulate", file, "--candidates", "Ash,Birch")
    assert 'Did you mean "Birch"? If it is a header, over ranks from first to last, add' in message
    assert advice(message)[0] == ["--header", "1", "--alias", "Birhc=Birch"]


def test_counts_beside_ids_are_offered_with_the_ranks():
    file = write("v.csv", "k1,2,Ash,Oak\nk2,1,Oak,Ash\nk3,2,Ash,Oak\n")
    offer = advice(refused("tabulate", file))[0]
    assert understood(file, *offer) == ["Ash>Oak"] * 2 + ["Oak>Ash"] + ["Ash>Oak"] * 2


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Ash,Oak\n1,2,,paid late\n2,1\n,1\n", "--rows 2-4 --columns 1,2"),
        ("Ballot,1,2\na,Ash,Oak\nb,Oak,Ash\nc,Oak,\n", "--header 1 --columns 2,3"),
        ("Ballot,1,2\na,Ash,Oak\nb,Oak,Ash\nc,Oak,\n", "--header 1 --columns 1,2"),
    ],
)
def test_stated_columns_give_the_right_ballots(text, flags):
    assert understood(write("v.csv", text), *flags.split()) == BALLOTS
