"""A text or binary file object serves as a path does."""

import gzip
import io

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, SAMPLES, count, write
from tests.support.folders import published_meeting


@pytest.mark.parametrize("name", ["paper.csv", "paper.blt", "paper.yaml", "town.csv"])
@pytest.mark.parametrize("how", [{"mode": "rb"}, {"encoding": "utf-8", "newline": ""}])
def test_an_open_file_gives_the_result_of_its_path_and_stays_open(name, how):
    with open(SAMPLES / name, **how) as stream:
        assert pv.tabulate(pv.read(stream)).to_dict() == count(SAMPLES / name)
        stream.seek(0)
        assert pv.verify(count(SAMPLES / name), stream)


def test_buffers_archives_and_paths_are_one_election():
    packed = io.BytesIO(gzip.compress("Rank 1,Rank 2\nÉlm,Ash\n".encode()))
    profile = pv.read(
        io.StringIO("Rank 1,Rank 2\nAsh,Élm\n"), packed, write("v.csv", "Rank 1\nAsh\n")
    )
    assert (profile.read, profile.candidates) == (3, ("Ash", "Élm"))


def test_a_folder_is_built_again_from_one():
    published_meeting()
    with open("responses.csv", "rb") as stream:
        assert pv.verify("out", stream, roll="members.txt")


def closed():
    with open(PAPER, "rb") as stream:
        return stream


@pytest.mark.parametrize(
    ("make", "options", "message"),
    [
        (closed, {}, "paper.csv: cannot be read"),
        (io.StringIO, {}, r"the file object: there is nothing left to read.*seek\(0\)"),
        (lambda: io.TextIOWrapper(io.BytesIO(b"\xc9lm"), "utf-8"), {}, 'not utf-8 text.*"rb"'),
        (lambda: io.StringIO("Rank 1\nAsh\n"), {"encoding": "cp1250"}, "no effect on text"),
        (lambda: io.StringIO('<?xml version="1.0" encoding="latin-1"?>'), {}, "its own encoding"),
        (lambda: io.StringIO("count,Rank 1\n-1,Ash\n"), {}, "the file object line 2"),
    ],
)
def test_what_cannot_be_read_is_named(make, options, message):
    with pytest.raises(pv.InputError, match=message):
        pv.read(make(), **options)
