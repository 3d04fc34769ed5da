"""The text formats that a few lines give away, and that leave nothing else to choose."""

import re
from collections.abc import Callable
from functools import lru_cache

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.options import ReadOptions

TWO_NUMBERS = r"[ \t\"]*\d+\"?{}\"?\d+[ \t\",;]*(?:#.*)?\n"
_SAMPLE = 50_000


@lru_cache(maxsize=1)
def _without_comments(head: str) -> str:
    start = re.sub(r"(?s)/\*.*?\*/", "", head[:_SAMPLE])
    lines = (line for line in start.split("\n") if line.strip(' \t,;"')[:1] not in ("", "#"))
    return "\n".join(lines) + "\n"


def starts(text: Text, pattern: str) -> bool:
    """Whether the text starts so, once comments and empty lines are passed over."""
    return bool(re.match(pattern, _without_comments(text.head)))


def has(text: str, pattern: str) -> bool:
    return bool(re.search(pattern, text, re.MULTILINE | re.IGNORECASE))


def finding(
    name: str, options: ReadOptions, evidence: str | bool, plan: Callable[[], Plan] | None = None
) -> Finding | None:
    """Where there is evidence, or `--from` stands in for it."""
    if not evidence and options.from_format != name:
        return None
    return Finding(plan() if plan else Plan(name), [str(evidence or f"--from {name}")])


def scottish(text: Text, options: ReadOptions) -> Finding | None:
    found = starts(text, TWO_NUMBERS.format("[,;\t] *"))
    found = found and has(text.tail, r'^"?Candidate 1 *"? *[,;\t]')

    def plan() -> Plan:
        sizes = _without_comments(text.head).partition("\n")[0]
        return Plan("scottish", separator=next((s for s in ",;\t" if s in sizes), ","))

    evidence = found and 'two numbers come first, and "Candidate 1" after the ballots'
    return finding("scottish", options, evidence, plan)


def preflib(text: Text, options: ReadOptions) -> Finding | None:
    legacy = starts(text, r" *\d+ *\n *[01] *,.*\n") and has(text.head, r"^\d+, *\d+, *\d+ *$")
    evidence = legacy and "a count of candidates, their numbered names and three totals come first"
    if "#" in text.head and has(text.head[:_SAMPLE], r"^# *(ALTERNATIVE NAME|NUMBER ALTERNATIVES)"):
        evidence = "it has PrefLib's # header lines"
    layout = "" if text.head.lstrip().startswith("#") else "legacy"
    return finding("preflib", options, evidence, lambda: Plan("preflib", layout=layout))


def debian(text: Text, options: ReadOptions) -> Finding | None:
    found = "V: " in text.head and has(text.head, r"^V: +[\w-]+(\s|$)")
    found = found and has(text.head, r"^[ \t/|-]*Option +\w+ *-*>? *:")
    return finding("debian", options, found and "numbered options are followed by lines with V:")


def abif(text: Text, options: ReadOptions) -> Finding | None:
    declaration = r'=.*:.*|\[.*\] *:.*|(?:\w+|".*") *: *\[.*\]|\w+:\w+'
    lines = rf"(?: *(?:\{{.*\}}|{declaration}) *(?:#.*)?\n)*? *\d+ *[:*](?!\d\d\b)"
    found = (":" in text.head or "*" in text.head) and starts(text, lines)
    return finding("abif", options, found and "its lines start with a count and a colon")


def yaml(text: Text, options: ReadOptions) -> Finding | None:
    start = r"---\s|%YAML|\s*- |\s*[\w\"' ]+:\s"
    listed = r"^\s*- |\bballots[\"']? *:\s*[\[*&]"
    flow = starts(text, r"\s*(\{\s*[\"']?[\w@]|\[\s*[\[{\"'])")
    flow = flow or (starts(text, r"\s*\[[^\]]*[,>]") and text.tail.rstrip().endswith("]"))
    found = flow or (starts(text, start) and has(text.head, listed))
    evidence = found and "it is a list, or a mapping with a list of ballots"

    def plan() -> Plan:
        return Plan("yaml", layout="JSON" if flow and _is_json(text) else "")

    return finding("yaml", options, evidence, plan)


def _is_json(text: Text) -> bool:
    """There `null` is no mark, where in YAML it is a name: so every other word is in quotes."""
    bare = re.sub(r'"(?:[^"\\]|\\.)*(?:"|\\?\Z)', '""', text.head[:_SAMPLE])[: _SAMPLE - 10]
    whole = bare[: max(bare.rfind(sign) for sign in ",]}")]
    return not re.search(r"[^\s\"\[\]{}:,\d.eE+-]", re.sub("null|true|false", "", whole))


def condorcet(text: Text, options: ReadOptions) -> Finding | None:
    head, evidence = text.head[:_SAMPLE], ""
    if "#/" in head and has(head, r"^#/(Candidates|Number of Seats?|Implicit R|Weight Allowed)"):
        evidence = "it has the format's #/ parameters"
    elif any(sign in head for sign in ("*", "^", "||", "/EMPTY")):
        lines = _without_comments(head).splitlines()[:200]
        ranks = [line.rpartition("||")[2].partition("#")[0] for line in lines]
        marked = has("\n".join(lines), r"\S *[*^] *\d+ *(#|$)|\|\|.*>|^/EMPTY")
        ranked = ">" in "".join(ranks) and not any(has(line, r"[,;\t]") for line in ranks)
        if marked and ranked and not has(lines[0], r"^(rank|ballot|prefer|order|choice|vote)\w*$"):
            evidence = "its rankings have tags, or end in a count or a weight"
    return finding("condorcet", options, evidence)
