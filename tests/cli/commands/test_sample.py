"""`sample`: the bundled ballot files."""

from tests.support.command import SAMPLES, count, refused, run


def test_every_sample_is_bundled_described_and_counts():
    names = run("sample").stdout.split()
    assert run("sample", "meeting/members.txt").stdout.startswith("ana@example.org\n")
    assert sorted([*names, "README.md", "city", "meeting"]) == sorted(
        path.name for path in SAMPLES.iterdir()
    )
    for name in names:
        assert f"`{name}`" in (SAMPLES / "README.md").read_text("utf-8")
        printed = run("sample", name).stdout_bytes
        assert printed == (SAMPLES / name).read_bytes()
        assert count("-", "--rule", "simultaneous", stdin=printed)["winners"]
    assert 'Did you mean "ward.blt"' in refused("sample", "wart.blt")
