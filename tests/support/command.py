"""The real command: in this process for speed, or in one of its own."""

import csv
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from plurality_veto_cli.cli.program import cli

ROOT = Path(__file__).parent.parent.parent
SAMPLES = ROOT / "sample_ballots"
CASES = ROOT / "tests/cases"
PAPER = SAMPLES / "paper.csv"
PROGRAM = [sys.executable, "-m", "plurality_veto_cli"]


def attempt(*args, stdin=None):
    """An exception that the command lets out fails the test."""
    return CliRunner().invoke(cli, list(map(str, args)), input=stdin, catch_exceptions=False)


def run(*args, stdin=None):
    done = attempt(*args, stdin=stdin)
    assert done.exit_code == 0, done.stderr
    return done


def said(*args):
    """Standard output with its line breaks and padding as single spaces."""
    return " ".join(run(*args).stdout.split())


def refused(*args, stdin=None):
    """The message of a command that must exit 2 with no output."""
    done = attempt(*args, stdin=stdin)
    assert (done.exit_code, done.stdout) == (2, ""), done.output
    return done.stderr


def answer(*args, stdin=None):
    return json.loads(run(*args, "--format", "json", stdin=stdin).stdout)


def count(*args, stdin=None):
    return answer("tabulate", *args, stdin=stdin)


def trace(*args):
    return list(csv.DictReader(io.StringIO(run("tabulate", *args, "--format", "csv").stdout)))


def check(result, *files):
    return attempt("verify", "-", *files, stdin=json.dumps(result))


def verified(file, *flags):
    """The result of a count, once `verify` has passed it."""
    result = count(file, *flags)
    verdict = check(result, file)
    assert verdict.exit_code == 0, verdict.stderr
    return result


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def understood(*args, stdin=None):
    """Every ballot as it is read, such as "Ash>Birch=Cedar"; "" for one set aside."""
    header, *rows = csv.reader(
        io.StringIO(run("convert", *args, "--to", "csv", stdin=stdin).stdout)
    )
    start, ballots = header.index("count") + 1, []
    for row in rows:
        ranks = {}
        for name, cell in zip(header[start:], row[start:], strict=True):
            if cell:
                ranks.setdefault(int(cell.rstrip("=")), []).append(name)
        ranking = ">".join("=".join(ranks[rank]) for rank in sorted(ranks))
        weight = row[start - 1]
        ballots += [ranking] * int(weight) if weight.isdigit() else [f"{weight}*{ranking}"]
    return ballots


def spawn(*args, **how):
    return subprocess.run([*PROGRAM, *map(str, args)], capture_output=True, timeout=120, **how)


def shell(line):
    """With redirections, by bash or cmd.exe."""
    program = subprocess.list2cmdline(PROGRAM)
    bash = None if os.name == "nt" else shutil.which("bash")
    return subprocess.run(
        f"{program} {line}", shell=True, executable=bash, capture_output=True, text=True
    )


def advice(message):
    """Each set of flags that a refusal offers."""
    offers = re.findall(r"\b[Aa]dd (--(?:'[^']*'|[^'])*?)\.(?=\s[A-Z]|\s*$)", message, re.DOTALL)
    return [shlex.split(flags) for flags in offers if flags != "--accept-reading"]


def doubts(*args):
    """The kinds of doubt that stand beside a count."""
    return [doubt["kind"] for doubt in answer("inspect", *args)["doubts"]]


def remarks(*args):
    """The notes and warnings of a count, on one line."""
    return " ".join(run("tabulate", *args, "--format", "json").stderr.split())
