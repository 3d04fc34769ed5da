"""The notes of `convert` on what other programs may not read."""

import pytest

from tests.support.command import run, write


@pytest.mark.parametrize(
    ("ballots", "flags", "words"),
    [
        ("[[Ash, Oak]]", "--to csv", "pref_voting"),
        ("[[[Ash, Oak], Elm]]", "--to blt", "equal ranks, written as 2=3"),
        ("[{ranking: [Ash, Oak], count: 2.5}]", "--to blt", "weights are not whole"),
        ("""[['"Red" Ash', Oak]]""", "--to blt", "will not undo the escapes"),
        ("[[Ash, Oak], [Oak]]", "--to preflib -o v.soc", "for these ballots is .soi"),
    ],
)
def test_what_other_programs_may_not_read_is_noted(ballots, flags, words):
    assert words in run("convert", write("v.yaml", ballots), *flags.split()).stderr


@pytest.mark.parametrize("flags", ["--to blt", "--to yaml", "--to preflib -o v.soi"])
def test_nothing_is_noted_of_other_programs_if_they_can_read_it(flags):
    file = write("v.yaml", "[[Ash, Oak, Elm], {ranking: [Oak], count: 2}, [Elm, [Ash, Oak]], []]")
    assert "ther programs" not in run("convert", file, *flags.split()).stderr
