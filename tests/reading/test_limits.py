"""Each limit is met in a process with 400 MB of address space and 10 seconds of processor."""

import zipfile

import openpyxl
import pytest

from tests.support.command import count, refused, spawn, write
from tests.support.exports import workbook, zipped

resource = pytest.importorskip("resource")


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def refusal(file, command="tabulate"):
    done = spawn(command, file, preexec_fn=capped, text=True)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert done.stderr.splitlines()[-1].startswith(f"Error: {file}")
    return done.stderr


def names(size, between):
    return between.join(f"n{number}" for number in range(size))


def laughs():
    lists = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)]
    return "a0: &a0 [A]\n" + "".join(lists) + "ballots: *a11\n"


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("v.csv", lambda: "count,Rank 1\n50000001,A\n", "50,000,000"),
        ("v.blt", lambda: f'1 1\n{10**30} 1 0\n0\n"A"\n"T"\n', "--rule simultaneous"),
        ("v.csv", lambda: "count,Rank 1\n" + "9" * 5000 + ",A\n", "60 digits"),
        ("v.csv", lambda: "Rank 1\n" + names(2_000_000, "\n"), "1,000"),
        ("v.csv", lambda: names(1001, ",") + "\n" + ",".join(map(str, range(1, 1002))), "1,000"),
        ("v.csv", lambda: "A,B\n2,1\n1,999999999\n", "1,000"),
        ("v.blt", lambda: "999999999 1\n1 1 0\n0\n", "1,000"),
        ("v.soi", lambda: "999999999\n1,A\n", "1,000"),
        ("v.yaml", lambda: f"ballots:\n- [{names(1001, ', ')}]\n", "1,000"),
        ("v.abif", lambda: f"1:{names(1001, '>')}\n", "1,000"),
        ("v.csv", lambda: "Rank 1\n" + "A" * 1_000_001 + "\n", "1 MB"),
        ("v.csv", lambda: "A," * 40_000_000, "1 MB"),
        ("v.blt", lambda: "2 1\n1 " + "1 " * 600_000 + "0\n0\nA\nB\nT\n", "1 MB"),
        ("v.yaml", lambda: "ballots:\n- " + "A" * 1_000_001, "1 MB"),
        ("v.csv", lambda: 'Rank 1\n"' + "A\n" * 2_000_000, "1,000,000"),
        ("v.yaml", lambda: "ballots: " + "[" * 20 + "A" + "]" * 20, "20 deep"),
        ("v.yaml", lambda: "ballots: " + "[" * 400_000, "20 deep"),
        ("v.json", lambda: '{"CVR": ' + "[" * 20 + "]" * 20 + "}", "20 deep"),
        ("v.json", lambda: '{"CVR": ' + "[" * 400_000, "20 deep"),
        ("v.yaml", laughs, "50,000,000"),
    ],
)
def test_input_past_a_limit_is_refused_with_the_number(name, text, number):
    assert number in refusal(write(name, text()))


def test_an_archive_that_expands_too_far_is_refused():
    with (
        zipfile.ZipFile("v.zip", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("v.csv", "w") as member,
    ):
        member.writelines([b"A\n" * 500_000] * 100)
    assert "200 times its size" in refusal("v.zip")


def test_an_archive_with_one_huge_file_is_refused():
    with zipfile.ZipFile("v.zip", "w") as archive:  # large enough to pass the limit on expansion
        archive.writestr("v.csv", b"A\n" * 6_000_000)
        archive.infolist()[0].file_size = 2_000_000_001
    assert "expands to 2,000,000,001" in refusal("v.zip")


def test_a_workbook_with_one_huge_cell_is_refused():
    with zipfile.ZipFile(workbook(Votes=[["Rank 1"], ["Ash"]])) as book:
        parts = {part: book.read(part) for part in book.namelist()}
    huge = {
        part: xml.replace(b">Ash<", b">%s<" % (b"A" * 2_000_000)) for part, xml in parts.items()
    }
    assert "1 MB" in refusal(zipped(huge, "v.xlsx"))


def test_distortion_among_too_many_peers_is_refused():
    file = write("v.csv", "Rank 1\n" + names(26, "\n"))
    assert "limited to 25 members" in refused("distortion", file, "--peers")


def test_a_workbook_with_one_far_off_cell_is_refused():
    book = openpyxl.load_workbook(workbook(Votes=[["Rank 1"], ["Ash"]]))
    book.active["XFD1048576"] = "stray"
    book.save("v.xlsx")
    assert "2,000,000" in refusal("v.xlsx")


@pytest.mark.parametrize("declared", ["A1:A2", "A1:E105929", "A1:AB30", "A1:XFD1048576", ""])
@pytest.mark.parametrize("stray", ["XFD1048576", "E999999", "ZZ9000"])
def test_a_far_off_cell_is_found_whatever_size_the_sheet_declares(declared, stray):
    book = openpyxl.load_workbook(workbook(Votes=[["Rank 1"], ["Ash"]]))
    book.active[stray] = "stray"
    book.save("true.xlsx")
    with zipfile.ZipFile("true.xlsx") as true, zipfile.ZipFile("v.xlsx", "w") as false:
        for name in true.namelist():
            false.writestr(name, true.read(name).replace(f"A1:{stray}".encode(), declared.encode()))
    assert "2,000,000" in refusal("v.xlsx")


def test_input_just_within_the_limits_is_counted():
    assert len(count(write("v.csv", "Rank 1\n" + names(1000, "\n")))["first_choices"]) == 1000
    assert len(count(write("v.csv", "Rank 1\n" + "A" * 1_000_000))["winners"][0]) == 1_000_000
    assert count(zipped({"v.csv": "Rank 1\n" + "Ash\n" * 9999}))["winners"] == ["Ash"]
