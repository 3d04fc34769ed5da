"""A vote that is added anywhere is counted, or the user is told."""

import json
import random
from pathlib import Path

import pytest

from plurality_veto_cli.reading.tables import words
from tests.support import systems
from tests.support.command import advice, attempt, doubts, refused, understood, write
from tests.support.exports import workbook, zipped
from tests.support.late_files import PACKINGS, as_folder, one_more
from tests.support.random_ballots import LAYOUTS, ballots_of, by_candidate, saved
from tests.support.sizes import tries
from tests.support.texts import TEXTS


def marks_in(*given):
    return sum(len(ballot.split(">")) + 1 for ballot in understood(*given))


def assert_counted_or_told(before, *given):
    """Told is a refusal, or a doubt. A note is too easy to miss."""
    done = attempt("tabulate", *given, "--format", "json")
    if done.exit_code == 0 and "Warning" not in done.stderr:
        assert marks_in(*given) > before, done.stderr
    assert done.exit_code in (0, 2)


@pytest.mark.parametrize("name", TEXTS)
def test_a_ballot_on_any_line_or_after_the_end_is_counted_or_reported(name):
    lines = TEXTS[name].splitlines(keepends=True)
    before = marks_in(write(name, TEXTS[name]))
    ballot = {"v.blt": 3, "scottish.csv": 3}.get(name, -1)
    added = "e,1,Ash\n" if name == "long.csv" else lines[ballot]
    for at in range(len(lines) + 1):
        file = write(name, "".join([*lines[:at], added, *lines[at:]]))
        done = attempt("inspect", file)
        if at < 2 and done.exit_code == 0 and "passed over as a title" in done.stderr:
            continue  # told by its line, above the header
        if (name, at) == ("v.yaml", 1):
            assert "Chair - [Birch]" in done.stdout  # to YAML, the title goes on
            continue
        assert_counted_or_told(before, file)
    assert_counted_or_told(before, write(name, TEXTS[name] * 2))


@pytest.mark.parametrize(
    ("layout", "text", "added"),
    [
        ("numbered", "Ash,Oak\n2,1\n1\n", "2\n"),
        ("voter-columns", "Name,Kim,Lee\nAsh,1,2\nOak,2,1\n", "Elm,3,\n"),
    ],
)
def test_a_row_added_in_a_layout_that_a_flag_chooses_is_counted(layout, text, added):
    before = marks_in(write("v.csv", text), "--layout", layout)
    assert marks_in(write("v.csv", text + added), "--layout", layout) > before


@pytest.mark.parametrize("system", systems.SYSTEMS)
def test_a_second_export_after_the_end_is_counted_or_reported(system):
    name, *others = systems.SYSTEMS[system]()
    given = [name, *others, "--contest", "mayor"]
    before = marks_in(*given)
    file = (
        Path(name)
        if Path(name).is_file()
        else max(Path(name).glob("Cvr*" if "Dom" in system else "*"))
    )
    file.write_bytes(file.read_bytes() * 2)
    assert_counted_or_told(before, *given)


PLACES = ["{}", "late/{}", "a/b/{}", ".hidden/{}", ".{}", "{}.bak", "late.txt"]


@pytest.mark.parametrize("system", ["Hart", "Dominion"])
@pytest.mark.parametrize("bundle", [as_folder, zipped])
@pytest.mark.parametrize("packing", PACKINGS)
def test_a_file_anywhere_in_an_export_is_counted_or_reported(system, bundle, packing):
    files, name, text = one_more(system)
    flags = ["--contest", "mayor"]
    before = marks_in(bundle(files), *flags)
    for place in PLACES:
        export = bundle(files | PACKINGS[packing](place.format(name), text))
        assert_counted_or_told(before, export, *flags)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (["Rank 1", "Rank 2"], [["Ash", "Oak"], ["Oak", "Ash"]]),
        (["Ash", "Oak"], [[1, 2], [2, 1]]),
        (["ranking"], [["Ash > Oak"], ["Oak > Ash"]]),
        (["id", "rank", "choice"], [["a", 1, "Ash"], ["b", 1, "Oak"]]),
    ],
)
def test_a_ballot_on_another_sheet_stops_the_count(header, rows):
    for late in ([header, rows[0]], rows[:1], rows, [["Late"], rows[1]]):
        file = workbook(Votes=[header, *rows], Late=late)
        offers = advice(refused("tabulate", file))
        assert len(understood(file, *offers[0])) == 2
    summary = workbook(Votes=[header, *rows], Notes=[["Counted on", "Monday"]])
    assert doubts(summary) == []


def test_rankings_under_another_key_stop_the_count():
    text = "ballots: [[Ash, Oak], [Oak]]\n"
    assert "it has rankings" in refused("tabulate", write("v.yaml", text + "late: [[Oak, Ash]]"))
    assert doubts(write("v.yaml", text + "elected: [Ash]\nparties: {Ash: Green}")) == []


KNOWN_WORDS = sorted(
    {*words.NO_MARK, *words.OVERVOTE, *words.CONTEST, *words.COUNT, *words.COUNT_ALSO, *words.VOTER}
    | {*words.TIMES, *words.ALSO_NO_MARK, words.NO_OPINION}
    | {title for titles in words.FIELDS.values() for title in titles}
    | {word for word in (words.METADATA + "|" + words.COUNT_MAYBE).split("|") if word.isalpha()}
    | {"Keep the old name", "No change this time", "Rank 1", "First", "Ranking", "Redacted"}
)
# The contract makes these mean what they say wherever they stand.
RESERVED = {"", *(word for word in words.NO_MARK | words.OVERVOTE if "vote" in word)}
TABLES = LAYOUTS | {
    "grid": lambda names, ballots: saved(by_candidate(names, ballots)),
    "civs": lambda names, ballots: saved(by_candidate(names, ballots, len(names))),
    "numbered": lambda names, ballots: saved(
        [names, *([names.index(c) + 1 for c in ballot] for ballot in ballots)]
    ),
    "voter-columns": lambda names, ballots: saved(
        [["", *range(len(ballots))], *zip(*by_candidate(names, ballots), strict=True)]
    ),
}


@pytest.mark.parametrize("layout", TABLES)
def test_a_candidate_with_the_name_of_any_known_word_keeps_her_votes(layout):
    rng, flags = random.Random(layout), []
    if layout in ("numbered", "voter-columns"):
        flags = ["--layout", layout]
    known = [word for word in KNOWN_WORDS if word not in RESERVED]
    for word in rng.sample(known, tries(len(known))):
        name = word if word != word.lower() else word.capitalize()
        names = rng.sample(["Ash", "Birch", "Cedar", name], 4)
        ballots = ballots_of(rng, names, 16)
        ballots += [[name, *(n for n in names if n != name)]] * 4
        done = attempt("inspect", TABLES[layout](names, ballots), *flags, "--format", "json")
        if done.exit_code == 0:
            found = json.loads(done.stdout)["first_choices"]
            assert found.get(name) == sum(ballot[0] == name for ballot in ballots), name


@pytest.mark.parametrize("name", [n for n in TEXTS if n not in ("legacy.toc", "v.abif")])
def test_a_candidate_named_as_a_known_word_keeps_her_votes_in_every_format(name):
    for word in random.Random(name).sample(KNOWN_WORDS, tries(30)):
        if word not in words.NO_MARK | words.OVERVOTE | {*words.ALSO_NO_MARK}:
            file = write(name, TEXTS[name].replace("Ash", word.title()))
            done = attempt("inspect", file, "--format", "json")
            if done.exit_code == 0:
                assert json.loads(done.stdout)["first_choices"].get(word.title()) == 2, word


def test_two_candidates_named_as_known_words_keep_their_votes():
    file = write("v.csv", "Precinct,Ward,Name,Ash\n1,1,2,3\n1,3,1,2\n2,2,3,1\n2,1,,2\n1,2,1,\n")
    assert understood(file)[:3] == ["Ward>Name>Ash", "Name>Ash>Ward", "Ash>Ward>Name"]
