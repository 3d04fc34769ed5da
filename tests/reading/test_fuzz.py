"""A damaged file ends in a result or a clear error. Any exception fails the test."""

import os
import random
import zipfile
from pathlib import Path

import pytest

from tests.support import systems
from tests.support.command import PAPER, attempt, run, write
from tests.support.exports import card, dominion, nist, snapshot, workbook, zipped
from tests.support.sizes import tries
from tests.support.texts import TEXTS

TRIES = int(os.environ.get("PLURALITY_VETO_FUZZ", tries(120)))
JUNK = [bytes([byte]) for byte in b"\"',;:\n\r\t\0 0-=>#[]{}()*&!\\/.\xff\xe9"]
JUNK += [
    b"null",
    b"true",
    b"1e999",
    b"9" * 70,
    b"-1",
    b"[]",
    b"{}",
    b'""',
    b"\\ud800",
    "²".encode(),
]


def damaged(rng, data):
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, lines = rng.randrange(len(data) + 1), data.split(b"\n")
        line = rng.randrange(len(lines))
        data = rng.choice(
            [
                data[:at],
                data[at:],
                data[:at] + rng.choice(JUNK) + data[at + rng.randrange(4) :],
                data[:at] + rng.choice(JUNK) + data[at:],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                b"\n".join(rng.sample(lines, len(lines))),
                b"\n".join(lines[:line] + lines[line + rng.choice([-1, 1]) :]),
                b"\n".join(
                    [*lines[:line], revalued(rng, lines[line]), *lines[line + 1 :]],
                ),
            ]
        )
    return data


def revalued(rng, line):
    """A line of JSON keeps its key and its comma, and gets another kind of value."""
    return line.partition(b":")[0] + b": " + rng.choice(JUNK[-10:]) + b"," * line.endswith(b",")


def assert_ends_well(*command, file, allowed=(0, 2)):
    done = attempt(*command)
    assert done.exit_code in allowed
    if done.exit_code == 2:
        assert done.stdout == ""
        assert done.stderr.splitlines()[-1].startswith((f"Error: {file}", "Error: b.xlsx"))
    return done.exit_code


def fuzz(name, make, *more):
    rng = random.Random(name)
    endings = {
        assert_ends_well("tabulate", make(rng), *more, "--rule", "simultaneous", file=name)
        for _ in range(TRIES)
    }
    assert 2 in endings


@pytest.mark.parametrize("name", TEXTS)
def test_a_damaged_text_file_ends_well(name):
    fuzz(name, lambda rng: write(name, damaged(rng, TEXTS[name].encode())))


def test_a_damaged_nist_report_ends_well():
    text = nist([snapshot(("Ash", 1), ("Birch", 2))], [snapshot(("Cedar", 1))])
    fuzz("v.json", lambda rng: write("v.json", damaged(rng, text.encode())))


@pytest.mark.parametrize("system", systems.SYSTEMS)
def test_a_damaged_export_of_each_voting_system_ends_well(system):
    name, *others = systems.SYSTEMS[system]()
    if Path(name).is_dir():
        members, name = {path.name: path.read_bytes() for path in sorted(Path(name).iterdir())}, "v"
    elif zipfile.is_zipfile(name):
        with zipfile.ZipFile(name) as archive:
            members = {member: archive.read(member) for member in archive.namelist()}
    else:
        members, whole = {}, Path(name).read_bytes()

    def make(rng):
        if not members:
            return write(name, damaged(rng, whole))
        member = rng.choice([m for m in members if "/" not in m or "sheet" in m or "Str" in m])
        return zipped(members | {member: damaged(rng, members[member])}, name)

    fuzz(name, make, *others, "--contest", "mayor")


@pytest.mark.parametrize("name", ["v.zip", "v.xlsx"])
def test_archives_damaged_inside_and_out_end_well(name):
    if name == "v.zip":
        zipped(dominion(CvrExport=[{"Original": card(("Ash", 1), ("Birch", 2))}] * 2))
    else:
        workbook(Votes=[["count", "Rank 1", "Rank 2"], [2, "Ash", "Oak"], [1.0, "Oak", None]])
    whole = Path(name).read_bytes()
    with zipfile.ZipFile(name) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}

    def inside(rng):
        member = rng.choice([m for m in members if "sheet" in m or m.endswith("json")])
        return zipped(members | {member: damaged(rng, members[member])}, name)

    fuzz(name, inside)
    fuzz(name, lambda rng: write(name, damaged(rng, whole)))


def test_damaged_order_files_results_and_journals_end_well():
    rng, live = random.Random(1), ["live", "--candidates=A,B", "--voters=X,Y", "--journal", "j"]
    run("tabulate", PAPER, "--format", "csv", "--certificate", "r", "-o", "t")
    run(*live, "--certificate", "lr", stdin="A\nB\nB\nA\n")
    order, result, journal = (Path(name).read_bytes() for name in "trj")
    for _ in range(TRIES):
        write("t", damaged(rng, order))
        assert_ends_well("tabulate", PAPER, "--order-file", "t", file="t")
        write("r", damaged(rng, result))
        assert_ends_well("verify", "r", PAPER, file="r", allowed=(0, 1, 2))
        write("j", damaged(rng, journal))
        assert attempt(*live).exit_code in (0, 2)
