"""The audit's method and risk limit, as an election file announces them."""

from tests.support.command import SAMPLES, attempt, refused, run, write
from tests.support.one_contest_audit import AUDIT, audited


def test_the_election_file_announces_the_audit(counted_at_once):
    rules = "order: random\nties: lot\naudit: {method: overstatement, risk-limit: 1%}\n"
    announced = ["--election", write("e.yaml", rules)]
    run("tabulate", "v.csv", *announced, "--seed", "4711", "--certificate", "r.json")
    found = audited(*announced)
    assert (found["method"], found["risk_limit"]) == ("overstatement", 0.01)
    assert "--count-seed" in found["doubts"][0]
    assert audited(*announced, "--count-seed", "4711")["doubts"] == []
    assert attempt(*AUDIT, *announced, "--count-seed", "4712").exit_code == 1
    assert "contradicts the election file" in refused(*AUDIT, *announced, "--method", "mismatch")
    write("e.yaml", "audit: {method: polling}\n")
    assert "e.yaml line 1" in refused(*AUDIT, *announced)


def test_a_draft_chooses_overstatement_where_it_is_allowed(counted_at_once):
    line, draft = "\naudit: {method: overstatement", ["inspect", "--format", "election"]
    assert line in run(*draft, SAMPLES / "paper.csv").stdout
    assert line not in run(*draft, "v.csv").stdout
    assert line in run(*draft, "v.csv", "--election", write("e.yaml", "rule: simultaneous")).stdout
