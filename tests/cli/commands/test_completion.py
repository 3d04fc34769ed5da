"""`completion`, and the completing of a flag's value."""

import os

from tests.support.command import run, spawn


def test_each_shell_has_a_script_and_a_rules_name_is_completed():
    for shell in ("bash", "zsh", "fish"):
        assert "_PLURALITY_VETO_COMPLETE" in run("completion", shell).stdout
    typed = {"COMP_WORDS": "plurality-veto tabulate --rule si", "COMP_CWORD": "3"}
    typed["_PLURALITY_VETO_COMPLETE"] = "bash_complete"
    assert spawn(env=os.environ | typed).stdout == b"plain,simultaneous\n"
