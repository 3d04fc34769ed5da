"""The hints that `verify` gives when a file was only saved in another way."""

from tests.support.command import attempt, check, count, run, write


def test_verify_says_when_a_copy_was_only_saved_in_another_way():
    text = "Rank 1,Rank 2\nZoë,Ash\nAsh,Zoë\nZoë,\n"
    result = count(write("v.csv", text))
    for copy in (text.replace("\n", "\r\n").encode(), text.encode("utf-16"), text[:-1].encode()):
        assert "saved as UTF-8, with LF line ends" in check(result, write("w.csv", copy)).stderr
    assert "same text" not in check(result, write("w.csv", text + "Ash,\n")).stderr
    mangled = run("tabulate", "v.csv", "--format", "json").stdout.encode().decode("cp437")
    done = attempt("verify", write("r.json", mangled.encode("utf-16")), "v.csv")
    assert (done.exit_code, "another encoding" in done.stderr) == (1, True)
