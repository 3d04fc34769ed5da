"""The Condorcet Election Format, version 1."""

from tests.support.command import doubts, refused, remarks, run, understood, write


def test_a_condorcet_name_in_another_case_is_ignored_with_a_doubt():
    file = write("v.cvotes", "#/Candidates: Ash; Birch; Cedar\nAsh > Birch\nbirch > Cedar * 2\n")
    assert understood(file) == ["Ash>Birch", "Cedar", "Cedar"]
    assert doubts(file) == ["status"]
    assert 'respell "birch"' in remarks(file)


def test_a_condorcet_name_may_differ_in_spacing_or_unicode_form():
    file = write("v.cvotes", "#/Candidates: Zo\u00eb Ash; Oak\nZoe\u0308  Ash > Elm > Oak\nOak\n")
    assert understood(file) == ["Zo\u00eb Ash>Oak", "Oak"]
    assert doubts(file) == []


def test_what_the_condorcet_format_passes_over_is_noted():
    notes = run("inspect", write("v", "#/Candidates: A;B\nA ^3\nX > B * 2\n")).stderr
    assert "1 record had a weight, passed over" in notes
    assert (
        '2 marks passed over, as the format requires, for names not under #/Candidates: "X"'
        in notes
    )
    for line in ("A < B", "A * 8 ^7", "A > /EMPTY/", "A > > B", "#/Weight Allowed: true"):
        assert "v line 3: " in refused("tabulate", write("v", f"#/Candidates: A;B\nA\n{line}\n"))
