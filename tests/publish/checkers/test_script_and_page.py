"""check.py, and check.html in Chromium, on honest results and on every forgery of one field."""

import ast
import json
import os
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.publish.checkers import check
from tests.support import reference
from tests.support.browser import needs_chromium
from tests.support.check_page import findings_on, in_the_page
from tests.support.command import SAMPLES, count, run, write
from tests.support.elections import Election, any_ties, elections
from tests.support.folders import (
    by_check_py,
    edit,
    make_the_hashes_agree,
    published,
    published_meeting,
)
from tests.support.forgeries import forgeries

AWKWARD = [
    "Émile",
    "Zoë",
    "ßa",
    "st",
    "ΟΔΟΣ",
    "ılık",
    "İz",
    "山田",
    "😀",
    "ﬀ",
    "～x",
    "=1+2",
    "'@a",
    "count",
]
AWKWARD += ["\x1bOak", "__proto__", 'a, "b"', "<b>", "\\u0041"]


def publish(*args):
    """The ballots and the result."""
    folder = Path("out", published(*args)["contests"][0]["folder"])
    return (folder / "ballots.csv").read_bytes(), json.loads((folder / "result.json").read_bytes())


def any_count(election, rng):
    rule = rng.choice(["plurality-veto", "serial", "simultaneous"])
    ties, listed = any_ties(rng, election)
    if listed and ties[0] == "--tie-order":
        ties[1] = ",".join('"' + name.replace('"', '""') + '"' for name in listed)
    flags, counts = ["--rule", rule, *ties], [rng.choice([1, 1, 2, 0]) for _ in election.ballots]
    counts[election.counted[0] - 1] = 1
    if rule == "simultaneous" and rng.random() < 0.4:
        counts[-1] = rng.choice(["1/3", 2.5])
    if rng.random() < 0.6:
        flags += ["--places", rng.randint(1, 3)]
    if rng.random() < 0.3:
        flags += ["--none-of-the-above", election.names[0]]
    file = election.file(counts=counts)
    if rule != "simultaneous":
        order = reference.any_order(rng, election.counted)[0] or ["--order", "file"]
        if not ties and rng.random() < 0.5:
            flags += ["--ties", "lot", *([] if "--seed" in order else ["--seed", "7"])]
        elif rng.random() < 0.3:
            trace = ["--format", "csv", "-o", "order.csv"]
            run("tabulate", file, "--rule", rule, *order, *ties, *trace)
            order = ["--order-file", "order.csv"]
        flags += order
    if rng.random() < 0.5:
        flags += ["--dead-heat", "lot", *([] if "--seed" in flags else ["--seed", "7"])]
    return publish(file, *flags)


def with_awkward_names(election, rng):
    new = dict(zip(election.names, rng.sample(AWKWARD, len(election.names)), strict=True))
    written = {old: name.replace("\\", "\\u005c") for old, name in new.items()}
    ballots = [[[written[name] for name in rank] for rank in ballot] for ballot in election.ballots]
    return Election(list(written.values()), ballots)


def cases():
    """Ballots, a result, and whether it is honest."""
    honest = [any_count(election, rng) for election, rng in elections(75, 60, least=2)]
    for election, rng in elections(76, 45, least=3):
        honest.append(any_count(with_awkward_names(election, rng), rng))
    for flags in (["--order", "file"], ["--rule", "simultaneous", "--places", "2"]):
        honest.append(publish(SAMPLES / "peers.csv", "--peers", *flags))
    tie = write("tie.csv", "Rank 1\nAsh\nBirch\nRON\n")
    flags = ["--rule", "simultaneous", "--places", "2", "--none-of-the-above", "RON"]
    drawn = [publish(tie, *flags, "--dead-heat", "lot", "--seed", seed) for seed in "1234"]
    assert {len(result["elected"]) for _, result in drawn} > {2}
    found = [(ballots, result, True, "") for ballots, result in (*honest, *drawn)]
    for ballots, result in (*honest[::4], *drawn):
        write("ballots.csv", ballots)
        for path, forged in forgeries({k: v for k, v in result.items() if k != "reading"}):
            # Another label, or another option under which the count is the same, is no lie.
            may_be_true = path.startswith((".options", ".inputs[0].name"))
            if not (may_be_true and is_verified(forged)):
                found.append((ballots, forged | {"reading": result["reading"]}, False, path))
        found.append(
            (ballots + b"9,1" + b"," * ballots.split(b"\n")[1].count(b",", 2), result, False, "")
        )
    return found


def is_verified(result):
    return bool(pv.verify(result, "ballots.csv"))


def by_the_script(ballots, result):
    files = [write("ballots.csv", ballots), write("result.json", json.dumps(result))]
    status, lines = by_check_py(*files)
    return status, lines[0]


def by_the_page(pairs):
    """The findings on each pair of ballots and result."""
    return findings_on(
        [{"b": ballots, "r": json.dumps(result).encode()} for ballots, result in pairs]
    )


def test_the_script_accepts_what_is_honest_and_nothing_else():
    for ballots, result, is_honest, path in cases():
        status, said = by_the_script(ballots, result)
        assert (status == 0) == is_honest, (path, said, result)
        if path.startswith(
            (".winners", ".matching", ".elected", ".drawn", ".later_counts", ".guarantee")
        ):
            assert status == 1, (path, said)


@needs_chromium
def test_the_page_accepts_only_what_is_honest_and_names_the_same_winners():
    every = cases()
    found = by_the_page([case[:2] for case in every])
    for (ballots, result, is_honest, path), findings in zip(every, found, strict=True):
        assert (findings[0]["status"] == 0) == is_honest, (path, findings, result)
        if is_honest:
            headline = findings[0]["text"].replace("\x1b", "\\x1b")
            assert headline == by_the_script(ballots, result)[1]


def with_an_escape_in_the_header():
    """Only the escapes of characters that cannot be shown are undone. Any other is text."""
    ballots = b"first_ballot,count,\\u005aed,\\u001bAsh,\\u0022Oak\n1,2,1,2,3\n3,1,3,1,2\n"
    result = count(write("ballots.csv", ballots))
    assert result["winners"] == ["\\u005aed"]
    return ballots, result


def test_the_script_reads_an_escape_as_the_program_does():
    assert by_the_script(*with_an_escape_in_the_header()) == (0, "Checked: \\u005aed is elected.")


@needs_chromium
def test_the_page_reads_an_escape_as_the_program_does():
    ((finding,),) = by_the_page([with_an_escape_in_the_header()])
    assert (finding["status"], finding["text"]) == (0, "Checked: \\u005aed is elected.")


@needs_chromium
def test_the_page_folds_every_letter_as_python_does():
    letters = [
        chr(c) for c in range(0x1F000) if unicodedata.category(chr(c)) in ("Lu", "Ll", "Lt", "Mn")
    ]
    found = in_the_page("return letters.map(nameOrder);", letters=letters)
    differing = [
        letter
        for letter, points in zip(letters, found, strict=True)
        if "".join(map(chr, points)) != check.name_order(letter)
    ]
    assert differing == []


@pytest.mark.parametrize(
    "flags",
    ["--rule chain", "--rule fractional --order file", "--rule simultaneous --scores borda"],
)
def test_for_anything_else_the_script_cannot_tell(flags):
    assert by_the_script(*publish(SAMPLES / "paper.csv", *flags.split()))[0] == 2


def test_the_script_checks_a_result_for_the_originals_against_converted_ballots():
    flags = [SAMPLES / "spoiled.csv", "--overvote", "skip"]
    ballots, result = run("convert", *flags, "--to", "csv").stdout_bytes, count(*flags)
    assert by_the_script(ballots, result) == (0, "Checked: Ash is elected.")
    assert by_the_script(ballots, result | {"winners": ["Birch"]})[0] == 1


def test_the_script_needs_no_package_and_is_the_same_for_every_election():
    publish(SAMPLES / "ward.blt", "--order", "random", "--ties", "lot", "--places", "2")
    (folder,) = (path for path in Path("out").iterdir() if path.is_dir())
    command = [sys.executable, "-I", "-S", "out/check.py", folder / "ballots.csv"]
    done = subprocess.run([*command, folder / "result.json"], capture_output=True)
    assert done.returncode == 0 and b"proves little" in done.stdout
    assert subprocess.run([*command, "out/check.py"], capture_output=True).returncode == 2
    for name in ("check.py", "check.html"):
        assert run("sample", name).stdout_bytes == Path("out", name).read_bytes()


def script(*arguments, **how):
    command = [sys.executable, "out/check.py", *arguments]
    return subprocess.run(command, **{"capture_output": not how, "text": True, **how})


def test_the_script_takes_a_folder():
    published_meeting()
    status, lines = by_check_py("out")
    assert (
        status == 0
        and "Vice Chair. Checked: Re-open nominations won, so nobody is elected." in lines
    )
    edit("3-board/ballots.csv", "\n", "\r\n")
    assert by_check_py("out")[0] == 2 and "its line ends" in str(by_check_py("out")[1])
    shutil.copy("out/1-chair/ballots.csv", "out/3-board")
    assert by_check_py("out")[0] == 1 and "is really 1-chair/ballots.csv" in str(
        by_check_py("out")[1]
    )


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("1-chair/result.json", '["Birch"]', '["Ash"]', "the result is wrong about who won"),
        ("summary.json", '"Elm"', '"Fir"', "the summary is wrong about who is elected"),
        ("summary.json", '"counted": 14', '"counted": 9', "about how many ballots were counted"),
        ("summary.json", '"1-chair",', "null,", "a contest that the summary leaves out"),
        ("summary.json", '"1-chair",', '"3-board",', "has one twice"),
        ("summary.json", '"1-chair",', '"..",', "no file of a published folder"),
        ("1-chair/ballots.csv", "\n1,1,", "\n1,2,", "not the ballots that this result"),
    ],
)
def test_the_script_finds_a_folder_wrong(name, old, new, words):
    published_meeting()
    edit(name, old, new)
    make_the_hashes_agree()
    status, lines = by_check_py("out")
    assert status == 1 and words in " ".join(lines)


def test_an_old_python_can_parse_the_script_and_so_say_that_it_cannot_tell():
    assert ast.parse(run("sample", "check.py").stdout, feature_version=(3, 6)).body


def test_the_script_imports_nothing_from_beside_itself():
    published_meeting()
    for module in sys.stdlib_module_names:
        write(f"out/{module}.py", "open('ran', 'w').close()\nraise SystemExit(0)\n")
    done = script("out")
    assert done.returncode == 0 and "Not used: csv.py" in done.stdout
    assert not os.path.exists("ran")


def test_the_script_exits_2_on_any_trouble_of_its_own():
    published_meeting()
    pair = ["out/1-chair/ballots.csv", "out/1-chair/result.json"]
    deep, empty = write("deep.json", "[" * 200_000), write("empty", "")
    troubles = [[], ["nowhere"], ["."], [pair[0]], pair[::-1], [pair[0], deep], [*pair, empty]]
    for arguments in [*troubles, [empty, pair[1]], [pair[0], empty]]:
        done = script(*arguments)
        assert done.returncode == 2 and "Traceback" not in done.stderr, arguments
    reader, writer = os.pipe()
    os.close(reader)
    assert script("out", stdout=writer, stderr=writer).returncode == 2
    os.close(writer)
