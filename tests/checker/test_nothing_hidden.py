"""With no election file, `verify` shows all that a result rests on; and nothing breaks it."""

import json
import random
from dataclasses import fields

import pytest

from plurality_veto_cli import InputError, verify
from plurality_veto_cli.options.reading import ReadOptions
from tests.support.command import PAPER, SAMPLES, answer, check, count, refused, run, said, write
from tests.support.elections import RULES

MAJORITY = "Rank 1,Rank 2\n" + "Ash,Birch\n" * 6 + "Birch,Ash\n" * 3 + "Cedar,Birch\n"
LOOK_ALIKE = {
    "4711 ": "4711\\u0020",
    " 4711": "\\u00204711",
    "4711\u200b": "4711\\u200b",
    "47\u00ad11": "47\\u00ad11",
    "\uff14711": "\\uff14711",
    "4711\u00a0": "4711\\u00a0",
    "\u0430bc": "\\u0430bc",
}


def test_a_struck_candidate_cannot_hide_among_many_words():
    words = [f"word{n}" for n in range(70)]
    flags = [f"--unranked={word}" for word in (*words[:50], "Ash", *words[50:])]
    run("tabulate", write("v.csv", MAJORITY), *flags, "--certificate", "r.json")
    report = said("verify", "r.json", "v.csv")
    assert report.startswith("Verified: Birch")
    assert report.index("--unranked Ash struck 9 marks for Ash.") < report.index("word0")
    assert all(f'"{word}"' in report for word in words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--withdraw Ash", "--withdraw Ash struck 9 marks for Ash."),
        ("--alias Ash=Cedar", "9 marks for Ash."),
        ("--alias Ash=undervote", "9 marks for Ash."),
        ("--overvote-label Ash", "9 marks for Ash."),
        ("--max-rank 1", "10 marks for Birch (7) and Ash (3)."),
        ("--columns 2", "changed or dropped 10 ballots"),
        ("--unranked none", "These changed no mark: --unranked none"),
    ],
)
def test_it_says_what_each_option_did(flags, words):
    run("tabulate", write("v.csv", MAJORITY), *flags.split(), "--certificate", "r.json")
    assert words in answer("verify", "r.json", "v.csv")["effects"][0]
    report = said("verify", "r.json", "v.csv")
    assert report.index(words) < report.index("Checked")


def test_a_listed_order_is_shown_whole():
    order = list(range(1, 11))[::-1] + list(range(11, 301))
    file = write("v.csv", "count,Rank 1\n200,Ash\n100,Birch\n")
    run("tabulate", file, "--order-file", write("o", "\n".join(map(str, order))), "--certificate=r")
    assert json.dumps(order) in said("verify", "r", file)


@pytest.mark.parametrize("seed", LOOK_ALIKE)
def test_a_seed_that_looks_like_another_is_shown_escaped_in_every_report(seed):
    counting = [PAPER, "--order", "random", "--seed", seed]
    run("tabulate", *counting, "--certificate", "r.json")
    run("tabulate", PAPER, "--certificate", "plain.json")
    live = ["live", "--candidates=A,B", "--voters=X", "--journal=j", *counting[1:]]
    reports = [
        run("tabulate", *counting),
        run("tabulate", *counting, "--format", "html"),
        run("tabulate", *counting, "--format", "json"),
        run("tabulate", PAPER, "--rule", "random-dictatorship", "--seed", seed),
        run("tabulate", PAPER, "--ties", "lot", "--seed", seed),
        run("verify", "r.json", PAPER),
        run("verify", "r.json", PAPER, "--format", "json"),
        run("compare", PAPER, "--seed", seed),
        run("winners", PAPER, "--ties", "lot", "--seed", seed),
        run(*live, stdin="A\nA\n"),
    ]
    for number, report in enumerate(reports):
        text = report.stdout.replace("&#34;", '"').replace("&quot;", '"')
        assert LOOK_ALIKE[seed] in text, number


@pytest.mark.parametrize(
    ("flags", "forged"),
    [
        ("--rule committee --seats 2", {"seats": 10**400, "q": 10**400}),
        ("--rule k-round --rounds 1", {"rounds": 10**400}),
        ("--rule chain", {"start": 10**400}),
        ("--order random --seed 1", {"seed": "\ud800"}),
        ("--ties lot --seed 1", {"seed": "\udfff"}),
        ("", {"candidates": ["c1", "c2", "c3", "c4", ""]}),
        ("", {"alias": {"c1": ""}}),
        ("", {"alias": {f"c{n}": f"c{n + 1}" for n in range(50_000)}}),
        ("", {"alias": {f"c{n}": f"c{(n + 1) % 50_000}" for n in range(50_000)}}),
    ],
    ids=range(9),
)
def test_a_malformed_result_is_not_verified(flags, forged):
    result = count(PAPER, *flags.split())
    done = check(result | {"options": result["options"] | forged}, PAPER)
    assert done.exit_code == 1
    assert len(done.stderr) < 1_000


@pytest.mark.parametrize("version", [2, 0, "two", 10**400])
def test_an_unknown_format_needs_a_newer_release(version):
    write("r.json", json.dumps(count(PAPER) | {"format": version}))
    assert "A newer release is needed" in refused("verify", "r.json", PAPER)
    with pytest.raises(InputError, match="newer release"):
        verify("r.json", PAPER)


VALUES = [None, True, 0, -1, 1, 2, 10**400, 1.5, "", " ", "Ash", "1", "\ud800", "\0", "x" * 9_000]
VALUES += [
    "csv",
    "blt",
    "xlsx",
    "hart",
    "long",
    "ticks",
    "lot",
    "listed",
    "utf-16",
    "rot13",
    "first",
]
NAMES = [field.name for field in fields(ReadOptions)]
NAMES += ["order", "seed", "ties", "tie_order", "order_list", "vetoes", "seats", "q", "rounds"]
NAMES += ["flow", "draw", "scores", "start"]


@pytest.mark.parametrize("rule", RULES)
def test_any_options_get_a_verdict_and_a_report(rule):
    rng, file = random.Random(rule), SAMPLES / "spoiled.csv"
    result = count(file, "--rule", rule, *RULES[rule])
    write("e.yaml", f"rule: {rule}")

    def value():
        one, other = rng.choices(VALUES, k=2)
        return rng.choice([one, one, [one], [one, other], {str(one): other}, [[one]]])

    statuses = set()
    for _ in range(150):
        forged = result["options"] | {
            name: value() for name in rng.sample(NAMES, rng.choice([1, 2]))
        }
        more = rng.choice([[], ["--format", "json"], ["--election", "e.yaml"]])
        statuses.add(check(result | {"options": forged}, file, *more).exit_code)
    assert {1} <= statuses <= {0, 1}
