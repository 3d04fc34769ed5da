"""One election reads the same in every text format, however the file is saved."""

import codecs

import pytest

from tests.support.command import count, run, understood, write
from tests.support.texts import BALLOTS, TEXTS

every_text = pytest.mark.parametrize("name", TEXTS)


@every_text
def test_each_is_known_by_its_content_alone(name):
    assert understood(write("ballots", TEXTS[name])) == BALLOTS
    assert count("-", stdin=TEXTS[name])["matching"] == [3, 4, 1, 2]


SAVED = {
    "utf-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "decomposed accents": lambda text: text.replace("é", "e\u0301").encode(),
}


@every_text
@pytest.mark.parametrize("how", SAVED)
def test_each_reads_the_same_however_it_is_saved(name, how):
    file = write(name, SAVED[how](TEXTS[name].replace("Cedar", "Cédar")))
    assert understood(file) == [ballot.replace("Cedar", "Cédar") for ballot in BALLOTS]


@pytest.mark.parametrize("name", [name for name in TEXTS if "@" in TEXTS[name]])
def test_no_e_mail_address_reaches_any_output(name):
    write(name, TEXTS[name])
    commands = [["tabulate", "--format", kind] for kind in ("text", "json", "csv", "html")]
    for command in [
        *commands,
        ["inspect"],
        ["inspect", "--format", "json"],
        ["convert", "--to=csv"],
    ]:
        assert "example.org" not in run(*command, name).output


@pytest.mark.parametrize("form", ["text", "html"])
def test_a_voters_id_is_shown_only_on_request(form):
    file = write("v.csv", TEXTS["google.csv"])
    count = ["tabulate", file, "--id-column", "Email Address", "--format", form]
    assert "a@example.org" not in run(*count).output
    assert "a@example.org" in run(*count, "--show-voters").stdout


def test_files_of_different_formats_are_one_election():
    files = [write(name, TEXTS[name]) for name in ("v.blt", "grid.csv", "v.yaml")]
    assert understood(*files) == BALLOTS * 3
