"""Published folders, always in `out`, and what a forger can do to one."""

import contextlib
import io
import json
import shutil
from hashlib import sha256
from pathlib import Path

from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.publish.building import FolderHeading, build_folder
from plurality_veto_cli.publish.checkers import check
from plurality_veto_cli.publish.checking import contest, plausibility
from plurality_veto_cli.publish.checking.stored import StoredFolder
from tests.support.command import SAMPLES, answer, write

ANNOUNCED = """\
title: Annual meeting
rule: simultaneous
roll: members.txt
duplicates: last
none-of-the-above: Re-open nominations
contests:
  - Chair
  - Vice Chair
  - {contest: Board, places: 3}
"""
AT_ONCE = ["--rule", "simultaneous"]
WITH_THE_ORIGINALS = ["responses.csv", "--election", "e.yaml"]


def published(*args):
    """Publish, and return the summary."""
    shutil.rmtree("out", ignore_errors=True)
    return answer("publish", *args, "-o", "out")


def published_meeting(*flags, announced=ANNOUNCED):
    shutil.copytree(SAMPLES / "meeting", ".", dirs_exist_ok=True)
    write("e.yaml", announced)
    return published(*WITH_THE_ORIGINALS, *flags)


def everything(folder="out"):
    return {p.as_posix(): p.read_bytes() for p in sorted(Path(folder).rglob("*")) if p.is_file()}


def text_of(name):
    return Path("out", name).read_text("utf-8")


def edit(name, old, new):
    assert old in text_of(name)
    write(f"out/{name}", text_of(name).replace(old, new))


def edit_the_summary(change):
    summary = json.loads(text_of("summary.json"))
    change(summary)
    write("out/summary.json", json.dumps(summary))


def make_the_hashes_agree():
    """List each file that the summary lists and that is still there, with its present hash."""

    def rehash(summary):
        paths = {name: Path("out", name) for name in summary["files"]}
        summary["files"] = {
            name: sha256(path.read_bytes()).hexdigest()
            for name, path in paths.items()
            if path.is_file()
        }

    edit_the_summary(rehash)


def make_the_pages_agree():
    """Write the pages that the summary calls for, where some do, and make the hashes agree."""
    with contextlib.suppress(FalseClaim, InputError):
        folder, contests = StoredFolder("out"), []
        said = folder.summary
        for line in said.contests:
            checked = contest.prove_result(folder, line)
            plausibility.check_the_line_is_possible(line, checked and checked.profile, folder)
            contests.append(contest.rebuild_from_its_ballots(line, checked))
        about = said.title, said.statement, said.program_url, said.inputs, said.contests_left_out
        made, _ = build_folder(FolderHeading(*about, folder.election and b""), contests)
        for name in filter(made.__contains__, said.files):
            if name.endswith("index.html"):
                write(f"out/{name}", made[name])
        make_the_hashes_agree()


def by_check_py(*arguments):
    """The exit status of check.py, and the lines that it prints."""
    with contextlib.redirect_stdout(io.StringIO()) as said:
        return check.main(list(map(str, arguments))), said.getvalue().splitlines()
