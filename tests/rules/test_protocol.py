"""What every rule in the catalogue must have and do. A new rule is tested here at once."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.rules import serial
from tests.support.command import PAPER, SAMPLES, refused, run, said, verified

PACKAGE = Path(pv.__file__).parent
REQUIRED = {"rounds": 2, "seats": 2}


def flags_of(rule):
    """The rule, with only those of its options that have no default."""
    required = [f"--{name}={n}" for name, n in REQUIRED.items() if name in RULES[rule].options]
    return ["--rule", rule, *required]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("folder", "ending"),
    [
        ("rules", "RULE: Rule = "),
        ("checker/rules", "CHECK: RuleCheck = "),
        ("report/count/views", "VIEW: ViewClass = "),
    ],
)
def test_a_rule_has_a_count_a_check_and_a_view_that_mypy_holds_to_their_types(rule, folder, ending):
    file = PACKAGE / folder / f"{RULES[rule].module}.py"
    assert file.exists(), f"{rule} needs {folder}/{file.name}"
    assert ending in file.read_text("utf-8"), f"{folder}/{file.name} must end with {ending}..."


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("file", [PAPER, SAMPLES / "club.csv"], ids=lambda file: file.name)
def test_a_rule_counts_verifies_and_is_named_in_its_report(rule, file):
    assert verified(file, *flags_of(rule))["rule"] == rule
    for output_format in ("text", "html"):
        report = said("tabulate", file, *flags_of(rule), "--format", output_format)
        assert f"by {RULES[rule].title} from" in report
    assert run("tabulate", file, *flags_of(rule), "--format", "csv").stdout


def test_a_rule_that_sets_its_own_order_is_not_said_to_be_free_of_one(monkeypatch):
    def in_a_fixed_order(profile, ties, options):
        return replace(serial.count(profile, ties, options), options=ties.recorded)

    monkeypatch.setitem(RULES, "serial", RULES["serial"]._replace(options=()))
    monkeypatch.setattr(serial, "RULE", in_a_fixed_order)
    assert "Can the voter order matter? It may." in said("tabulate", PAPER, "--rule", "serial")
    assert "its own order" in refused("tabulate", PAPER, "--rule", "serial", "--sort-ballots")


def test_no_two_rules_share_a_title():
    assert len({traits.title for traits in RULES.values()}) == len(RULES)


def test_only_the_catalogue_and_compare_name_a_rule():
    may_name_any = {
        "catalogue.py",
        "analysis/questions.py",  # the counts that `compare` shows
        "report/compare.py",
        "publish/checkers/check.py",  # it stands alone, without the catalogue
    }
    name_the_program = {"cli/program.py", "cli/commands/completion.py", "publish/editions.py"}
    found = [
        f"{path} line {node.lineno}"
        for file in PACKAGE.rglob("*.py")
        if (path := file.relative_to(PACKAGE).as_posix()) not in may_name_any
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Constant)
        and node.value in RULES
        and not (node.value == "plurality-veto" and path in name_the_program)
    ]
    assert found == [], "Ask the rule's RuleTraits instead."
