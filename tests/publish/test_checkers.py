"""check.py, and check.html in Chromium, on honest results and on every forgery of one field."""

import base64
import contextlib
import io
import json
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.publish.checkers import check
from tests.support import reference
from tests.support.browser import needs_chromium, reported
from tests.support.command import SAMPLES, answer, count, run, write
from tests.support.elections import Election, any_ties, elections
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
    shutil.rmtree("out", ignore_errors=True)
    folder = Path("out", answer("publish", *args, "-o", "out")["contests"][0]["folder"])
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
    with contextlib.redirect_stdout(io.StringIO()) as said:
        return check.main(files), said.getvalue().splitlines()[0]


def in_the_browser(script, **data):
    given = "".join(f"const {name} = {json.dumps(value)};" for name, value in data.items())
    body = f"""{given.replace("<", chr(92) + "u003c")}
        const bytes = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
        const report = found => document.body.textContent = JSON.stringify(found);
        (async () => {{ {script} }})().then(report);"""
    page = run("sample", "check.html").stdout.replace("</body>", f"<script>{body}</script></body>")
    return reported(page, waits=True)


def encoded(ballots, result):
    return [base64.b64encode(data).decode() for data in (ballots, json.dumps(result).encode())]


def test_the_script_accepts_what_is_honest_and_nothing_else():
    for ballots, result, is_honest, path in cases():
        status, said = by_the_script(ballots, result)
        assert (status == 0) == is_honest, (path, said, result)
        if path.startswith(
            (".winners", ".matching", ".elected", ".drawn", ".later_counts", ".guarantee")
        ):
            assert status == 1, (path, said)


@needs_chromium
def test_the_page_does_too_and_names_the_same_winners():
    every = cases()
    script = """const found = [];
        for (const files of cases) found.push(await verdict(...files.map(bytes)));
        return found;"""
    found = in_the_browser(script, cases=[encoded(*case[:2]) for case in every])
    for (ballots, result, is_honest, path), verdict in zip(every, found, strict=True):
        assert (verdict["status"] == 0) == is_honest, (path, verdict, result)
        if is_honest:
            headline = verdict["lines"][0].replace("\x1b", "\\x1b")
            assert headline == by_the_script(ballots, result)[1]


@needs_chromium
def test_the_page_folds_every_letter_as_python_does():
    letters = [
        chr(c) for c in range(0x1F000) if unicodedata.category(chr(c)) in ("Lu", "Ll", "Lt", "Mn")
    ]
    found = in_the_browser("return letters.map(nameOrder);", letters=letters)
    differing = [
        letter
        for letter, points in zip(letters, found, strict=True)
        if "".join(map(chr, points)) != check.name_order(letter)
    ]
    assert differing == []


@needs_chromium
def test_a_reader_drops_the_files_and_is_told_who_won():
    file = write("v.yaml", json.dumps({"ballots": [["<b>Ash</b>", "Birch"]] * 3}))
    ballots, result = publish(file, "--rule", "simultaneous")
    script = """const seen = [];
        for (const text of texts) {
          const dropped = new Event("drop", { cancelable: true });
          dropped.dataTransfer = { files: [{ name: "<i>", arrayBuffer: async () => bytes(text) }] };
          document.dispatchEvent(dropped);
          await working;
          seen.push(document.querySelector("main").innerText);
        }
        return [seen, document.querySelectorAll("#answer b, #hashes i").length];"""
    texts = [*encoded(ballots, result), *encoded(ballots, result | {"winners": ["Birch"]})[::-1]]
    (first, second, _, fourth), markup = in_the_browser(script, texts=texts)
    assert "Now choose result.json" in first and result["inputs"][0]["sha256"] in first
    assert "Checked: <b>Ash</b> is elected." in second and markup == 0
    assert "WRONG" in fourth and "proves little" in fourth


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
