"""A file whose character encoding cannot be detected."""

from tests.support.command import refused, understood, write


def test_a_code_page_that_cannot_be_told_needs_its_flag():
    file = write("v.csv", "Rank 1,Rank 2\nДуб,Ясень\n".encode("cp1251"))
    assert "line 2" in refused("tabulate", file)
    assert "--encoding" in refused("tabulate", file)
    assert understood(file, "--encoding", "cp1251") == ["Дуб>Ясень"]
