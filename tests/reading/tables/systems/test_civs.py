"""Telling a CIVS table from a form that looks like one."""

from tests.support.command import refused, write


def test_a_forms_line_for_write_ins_does_not_make_it_civs():
    rows = "1,2,1,3\n2,1,2,3\n2,3,1,2\n1,1,3,2\n"
    file = write("v.csv", "How was it?,Chair (Ash),Chair (Oak),Chair (Write-in)\n" + rows)
    assert "If that is no candidate, add --columns 2,3,4" in refused("tabulate", file)
