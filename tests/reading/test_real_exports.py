"""Real exports give their known counts. These need PLURALITY_VETO_EXPORTS."""

from tests.support.command import answer, check, count, run
from tests.support.real import EXPORTS, every_export, needs_exports


@needs_exports
@every_export
def test_a_real_export_has_its_known_count_verifies_and_survives_conversion(entry):
    files = [EXPORTS / name for name in entry["files"]]
    found = answer("inspect", *files, *entry["options"])
    assert {name: n for name, n in found["first_choices"].items() if n} == entry["first_choices"]
    assert found["ballots"]["counted"] == entry["ballots_counted"]
    assert (found["tied_first"], found["doubts"]) == (entry["tied_first"], [])
    result = count(*files, *entry["options"])
    assert check(result, *files).exit_code == 0
    run("convert", *files, *entry["options"], "--to", "csv", "-o", "converted")
    again = count("converted")
    assert (again["winners"], again["matching"]) == (result["winners"], result["matching"])
