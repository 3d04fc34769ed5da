"""Fixtures that count the ballots of `one_contest_audit`, from v.csv into r.json."""

import pytest

from tests.support.command import run, write
from tests.support.one_contest_audit import VOTES


@pytest.fixture
def counted():
    run(
        "tabulate",
        write("v.csv", VOTES),
        "--ties",
        "lot",
        "--seed",
        "4711",
        "--certificate",
        "r.json",
    )


@pytest.fixture
def counted_at_once():
    run("tabulate", write("v.csv", VOTES), "--rule", "simultaneous", "--certificate", "r.json")
