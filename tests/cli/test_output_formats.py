"""Every command writes each format that it offers. A new format is tested here at once."""

import pytest

from plurality_veto_cli.report.render.formats import OUTPUT_FORMATS
from tests.support.command import PAPER, attempt, cli, run

ARGUMENTS = {
    "tabulate": [PAPER],
    "publish": [PAPER, "--rule", "simultaneous", "-o", "{format}"],
    "inspect": [PAPER],
    "live": ["--candidates", "Ash,Birch", "--voters", "X", "--journal", "{format}.jsonl"],
    "verify": ["result.json", PAPER],
    "margin": ["result.json", PAPER],
    "audit": ["result.json", PAPER, "--seed", "9", "--paper", "4"],
    "winners": [PAPER],
    "compare": [PAPER],
    "distortion": [PAPER],
}
MORE_PAPER_TO_READ = 3


def formats_of(command):
    params = cli.get_command(None, command).params
    return [name for param in params if "--format" in param.opts for name in param.type.choices]


def test_every_command_with_a_format_and_every_format_is_tried():
    assert set(filter(formats_of, cli.list_commands(None))) == set(ARGUMENTS)
    assert {name for command in ARGUMENTS for name in formats_of(command)} == set(OUTPUT_FORMATS)


@pytest.mark.parametrize("command", ARGUMENTS)
def test_each_format_of_a_command_gives_an_output_of_its_own(command):
    run("tabulate", PAPER, "--certificate", "result.json")
    outputs = set()
    for name in formats_of(command):
        arguments = [str(word).replace("{format}", name) for word in ARGUMENTS[command]]
        done = attempt(command, *arguments, "--format", name, stdin="Ash\nAsh\n")
        assert done.exit_code == (MORE_PAPER_TO_READ if command == "audit" else 0), done.stderr
        assert done.stdout and done.stdout not in outputs, name
        outputs.add(done.stdout)
