"""Count ranked ballots again, and compare with a result. It needs only Python's standard library.

    python check.py FOLDER
    python check.py ballots.csv result.json

It exits 0 if the result is right, 1 if it is wrong, and 2 if it cannot tell. It works out all that
the result should say, and then holds the two against each other field by field. It needs Python
3.9 or later, and keeps to syntax that 3.6 can parse, so that an older Python exits 2 and not 1.

A checker from the same hands as the result proves little. Read this one, or get a copy elsewhere:
`plurality-veto sample check.py` prints one from your own installation.
"""

import sys


def give_up(_kind: object, error: object, _traceback: object) -> None:
    """Exit 2 on any trouble of this checker's own. Python's usual 1 would say "wrong"."""
    try:
        sys.stdout = None  # it may be what failed, and would fail again on the way out
        print(f"CANNOT TELL: this checker failed ({error!a:.200}).", file=sys.stderr, flush=True)
    finally:
        sys.exit(2)


if __name__ == "__main__":
    sys.excepthook = give_up
    # Python would look for modules beside this file first, where a forger can put a csv.py.
    if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
        del sys.path[0]

import csv
import hashlib
import io
import json
import os
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

# A ranking is a tuple of ranks, best first, and a rank is a tuple of names, in name order.
Ranking = Any
Json = Any
Verdict = tuple[int, list[str]]  # an exit status, and what there is to say

COUNTING = {"order", "seed", "order_list", "vetoes", "ties", "tie_order", "scores"}
COUNTING |= {"places", "none_of_the_above", "dead_heat", "peers", "accept_reading"}
MOST_BALLOTS = 50_000_000
RIGHT, WRONG, UNKNOWN = 0, 1, 2

ESCAPED = '[\\\\"\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]'
"""The characters that a name may have as an escape. Any other escape stands for itself."""

NOT_THESE_BALLOTS = (
    "these are not the ballots that this result was counted from. They were changed, or belong "
    "to another contest"
)
SAVED_AGAIN = (
    "has the right text, but its line ends or encoding were changed, as mail and editors do. "
    "Get it again, as it was published"
)
IN_WORDS = {
    "winners": "who won",
    "elected": "who is elected",
    "undecided": "who is left in a tie",
    "drawn": "the order of the lots",
    "places": "who won each count",
    "tie": "whether there is a tie",
    "first_choices": "the first choices",
    "ballots": "how many ballots were counted",
    "eliminations": "who went out, and when",
    "matching": "the vetoes that prove the winner",
    "guarantee": "how much the proof shows",
    "later_counts": "the counts for the later seats",
}
"""The fields of a result, with those first that matter most."""


class WrongResult(Exception):
    pass


class CannotTell(Exception):
    pass


class BallotBox(NamedTuple):
    names: list[str]
    rows: list[tuple[Ranking, Fraction]]
    """Each with its count. If some count is not whole, each row is one ballot of that weight."""


# Reading the ballots


def read_ballots(text: str) -> BallotBox:
    header, *lines = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    start = 3 if header[:3] == ["first_ballot", "voter", "count"] else 2
    if header[:1] != ["first_ballot"] or header[start - 1 : start] != ["count"]:
        raise CannotTell("these ballots are not as publish or convert writes them")
    names = [name_in(cell) for cell in header[start:]]
    if len({name_order(name) for name in names}) < len(names):
        raise CannotTell("two candidates have one name")
    rows: list[tuple[Ranking, Fraction]] = []
    for line in lines:
        weight = line[start - 1] if len(line) == len(header) else ""
        if not re.fullmatch(r"[0-9]+([./][0-9]+)?", weight):
            raise CannotTell(f"line {len(rows) + 2} of the ballots is damaged")
        rows.append((ranking_in(names, line[start:]), Fraction(weight)))
    return BallotBox(sorted(names, key=name_order), rows)


def name_in(cell: str) -> str:
    """Undo the guard against spreadsheet formulas, and the escapes of control characters."""
    cell = re.sub(r"^'(?='*[-=+@])", "", cell)

    def character(escape: Any) -> Any:
        meant = chr(int(escape[1], 16))
        return meant if re.match(ESCAPED, meant) else escape[0]

    name = re.sub(r"\\u([0-9a-f]{4})", character, cell)
    if name != " ".join(unicodedata.normalize("NFC", name).replace("\u200b", "").split()):
        raise CannotTell("these ballots are not as publish or convert writes them")
    return name


def name_order(name: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFC", name).casefold())


def ranking_in(names: list[str], cells: list[str]) -> Ranking:
    """Each cell is a candidate's rank. `2=` is a tie for second."""
    ranks: dict[int, list[int]] = {}
    for column, cell in enumerate(cells):
        if cell:
            if not re.fullmatch("[1-9][0-9]*=?", cell):
                raise CannotTell(f"{cell!r} is no rank")
            ranks.setdefault(int(cell.rstrip("=")), []).append(column)
    ranking = []
    for _, columns in sorted(ranks.items()):
        if len(columns) > 1 and not all(cells[column].endswith("=") for column in columns):
            raise CannotTell("a ballot has an overvote, so these are not cleaned ballots")
        ranking.append(sorted((names[column] for column in columns), key=name_order))
    return among(ranking, set(names))


def among(ranking: Ranking, names: set[str]) -> Ranking:
    """With all other names struck. A last tie of all the rest is the same as leaving them out."""
    ranks = [tuple(name for name in rank if name in names) for rank in ranking]
    ranks = [rank for rank in ranks if rank]
    if len(ranks) > 1 and len(ranks[-1]) > 1 and sum(map(len, ranks)) == len(names):
        ranks.pop()
    return tuple(ranks)


# What the rules share


def digest(*parts: object) -> bytes:
    return hashlib.sha256(",".join(map(str, parts)).encode(errors="backslashreplace")).digest()


def last_choices(ranking: Ranking, standing: list[str]) -> list[str]:
    """The standing candidates whom a ballot leaves unranked; or else those at its lowest rank."""
    ranked = {name for rank in ranking for name in rank}
    last = [name for name in standing if name not in ranked]
    for rank in reversed(ranking):
        last = last or [name for name in rank if name in standing]
    return last


def is_unranked(name: str, ranking: Ranking) -> bool:
    return not any(name in rank for rank in ranking)


def tie_list(box: BallotBox, options: Json) -> Any:
    """The candidates from best to worst, where one list settles every ballot's ties; or None."""
    if options["ties"] == "order":
        return [name for name in options["tie_order"] if name in box.names]
    if options["ties"] == "fewest":
        outright = dict.fromkeys(box.names, Fraction())
        for ranking, weight in box.rows:
            if ranking and len(ranking[0]) == 1:
                outright[ranking[0][0]] += weight
        return sorted(box.names, key=lambda name: -outright[name])
    return None


def amount(number: Any) -> Json:
    return int(number) if number.denominator == 1 else str(number)


def outcome(winners: list[str], assumed: Fraction, total: Fraction, peers: bool) -> Json:
    """Distortion is at most 3 + 4a / (n - a), or 2 among peers with no pair assumed."""
    bound = None
    if assumed < total:
        bound = "2" if peers and not assumed else str(3 + 4 * assumed / (total - assumed))
    guarantee = {"assumed_pairs": amount(assumed), "distortion_at_most": bound}
    return {"winners": winners, "guarantee": guarantee, **({"tie": True} if winners[1:] else {})}


# plurality-veto and serial


def by_rounds(box: BallotBox, options: Json, is_serial: bool) -> Json:
    if any(w.denominator > 1 for _, w in box.rows) or sum(w for _, w in box.rows) > MOST_BALLOTS:
        raise CannotTell("these counts are too large, or not whole")
    every = [ranking for ranking, count in box.rows for _ in range(int(count))]
    ballots = {number: ranking for number, ranking in enumerate(every, 1) if ranking}
    listed = tie_list(box, options)

    def settle(pick: Any, tied: list[str], number: int, turn: int) -> Any:
        """`pick` is min for a first choice, and max for a veto."""
        if listed:
            return pick(tied, key=listed.index)
        if options["ties"] == "lot" and len(tied) > 1:
            return pick(tied, key=lambda name: digest(options["seed"], number, name))
        return tied[(turn - 1) % len(tied)]

    # Each candidate starts with the ballots that put him first.
    votes: dict[str, deque[int]] = {name: deque() for name in box.names}
    for number, ranking in ballots.items():
        votes[settle(min, ranking[0], number, number)].append(number)
    first_choices = {name: len(votes[name]) for name in box.names}
    standing, out = list(box.names), []

    def put_out(names: list[str], round_: int) -> None:
        for name in names:
            standing.remove(name)
            out.append({"candidate": name, "round": round_})

    # Each ballot vetoes its last choice, which cancels the earliest vote that he has left.
    matching: list[Any] = [None] * len(every)
    vetoed = {}
    if not is_serial:
        put_out([name for name in standing if not votes[name]], 0)
    for round_, number in enumerate(voter_order(list(ballots), options), 1):
        tied = last_choices(ballots[number], standing)
        while not all(votes[name] for name in tied):  # only under serial
            put_out([name for name in tied if not votes[name]], round_)
            tied = last_choices(ballots[number], standing)
        name: Json = options["vetoes"][round_ - 1] if "vetoes" in options else None
        if name is None:
            name = settle(max, tied, number, round_)
        elif name not in tied:
            raise WrongResult(f"ballot {number} is made to veto {name}, who is not its last choice")
        vetoed[number], matching[number - 1] = name, votes[name].popleft()
        if not is_serial and not votes[name]:
            put_out([name], round_)
    winners = standing if is_serial else [name]

    # A pair is assumed if its ballot ranks neither the winner nor the one that it vetoed.
    assumed = max(
        sum(1 for n in ballots if vetoed[n] != winner and is_unranked(winner, ballots[n]))
        for winner in winners
    )
    found = outcome(winners, Fraction(assumed), Fraction(len(ballots)), "peers" in options)
    return {**found, "first_choices": first_choices, "eliminations": out, "matching": matching}


def voter_order(numbers: list[int], options: Json) -> list[int]:
    if options["order"] == "random":
        return sorted(numbers, key=lambda number: digest(options["seed"], number))
    if options["order"] == "listed":
        counted = set(numbers)
        return [number for number in options["order_list"] if number in counted]
    return numbers if options["order"] == "file" else numbers[::-1]


# simultaneous


def by_stages(box: BallotBox, options: Json) -> Json:
    weights: Json = Counter()
    for ranking, weight in box.rows:
        if ranking and weight:
            weights[ranking] += int(weight) if weight.denominator == 1 else weight  # for speed
    listed = tie_list(box, options)

    def shared_out(pick: Any, tied_by_ranking: dict[Ranking, Any]) -> dict[str, Fraction]:
        """Each ranking's weight goes to the one that the list picks, or evenly to all its tied."""
        by_tie: Counter[Any] = Counter()
        for ranking, tied in tied_by_ranking.items():
            by_tie[(pick(tied, key=listed.index),) if listed else tuple(tied)] += weights[ranking]
        shares = dict.fromkeys(box.names, Fraction())
        for tied, weight in by_tie.items():
            for name in tied:
                shares[name] += Fraction(weight) / len(tied)
        return shares

    scores = shared_out(min, {ranking: ranking[0] for ranking in weights})
    first_choices = {name: amount(score) for name, score in scores.items()}
    standing, out, stages = list(box.names), list[Json](), list[Json]()
    while any(scores.values()):
        last = {ranking: last_choices(ranking, standing) for ranking in weights}
        vetoed = {name for tied in last.values() for name in tied}
        spent = [name for name in standing if name in vetoed and not scores[name]]
        if spent:
            out += [{"candidate": name, "round": len(stages)} for name in spent]
            standing = [name for name in standing if name not in spent]
            continue
        # All the ballots wear down their last choices, until some score is spent.
        rates = shared_out(max, last)
        duration = min(scores[name] / rates[name] for name in standing if rates[name])
        scores = {name: scores[name] - rates[name] * duration for name in scores}
        stages.append((standing, duration, last))

    def assumed_for(winner: str) -> Fraction:
        """What the ballots that leave him unranked have taken from others."""
        theirs = [ranking for ranking in weights if is_unranked(winner, ranking)]
        taken = Fraction(sum(weights[ranking] for ranking in theirs))
        for _, duration, last in stages:
            taken -= duration * shared_out(max, {r: last[r] for r in theirs})[winner]
        return taken

    assumed, total = max(map(assumed_for, standing)), Fraction(sum(weights.values()))
    found = outcome(standing, assumed, total, "peers" in options)
    matching = [{"standing": names, "duration": str(duration)} for names, duration, _ in stages]
    return {**found, "first_choices": first_choices, "eliminations": out, "matching": matching}


# The whole result


def counted_in(box: BallotBox) -> tuple[int, int]:
    """The ballots read, and those that rank someone."""
    are_whole = all(weight.denominator == 1 for _, weight in box.rows)
    sizes = [(ranking, int(weight) if are_whole else 1) for ranking, weight in box.rows]
    return sum(size for _, size in sizes), sum(size for ranking, size in sizes if ranking)


def right_result(box: BallotBox, rule: str, options: Json, set_aside: Json) -> Json:
    """Count; and while seats are left, strike the winners and count again."""
    seats, nobody = options.get("places", 1), options.get("none_of_the_above")
    (read, at_first), counts, elected = counted_in(box), [], list[str]()
    while any(ranking and weight for ranking, weight in box.rows):
        if rule == "simultaneous":
            count = by_stages(box, options)
        else:
            count = by_rounds(box, options, is_serial=rule == "serial")
        counted, winners = counted_in(box)[1], count["winners"]
        aside = {**set_aside, "exhausted": at_first - counted} if counted < at_first else set_aside
        counts.append({**count, "ballots": {"read": read, "counted": counted, "set_aside": aside}})
        if nobody in winners or len(elected) + len(winners) > seats:
            break
        elected += winners
        if len(elected) == seats:
            break
        names = [name for name in box.names if name not in winners]
        box = BallotBox(names, [(among(ranking, set(names)), w) for ranking, w in box.rows])
        options = {key: value for key, value in options.items() if key not in ("vetoes", "peers")}
    if not counts:
        raise WrongResult("no ballot ranks anyone")
    if not options.keys() & {"places", "none_of_the_above", "dead_heat"}:
        return counts[0]
    undecided = [name for name in winners if name not in elected and name != nobody]
    seating = {"elected": elected, "undecided": undecided, "later_counts": counts[1:]}
    if options.get("dead_heat") == "lot":
        drawn = draw_lots(winners, options) if undecided else []
        before_nobody = drawn[: drawn.index(nobody)] if nobody in drawn else drawn
        seating.update(elected=(elected + before_nobody)[:seats], undecided=[], drawn=drawn)
    return {**counts[0], **seating, "places": [count["winners"] for count in counts]}


def draw_lots(tied: list[str], options: Json) -> list[str]:
    """Tied winners take the seats by ascending SHA-256 of SEED,tie,NAME."""
    if "seed" not in options:
        raise WrongResult("a tie is said to be settled by lot, but the result has no seed")
    return sorted(tied, key=lambda name: digest(options["seed"], "tie", name))


def check_options(box: BallotBox, rule: str, options: Json) -> None:
    """The result must have just those options that its count needs, each as it should be."""
    if rule not in ("plurality-veto", "serial", "simultaneous") or "live" in options:
        raise CannotTell(f"this checker does not know the rule {rule}")
    if options.get("scores", "plurality") != "plurality":
        raise CannotTell("this checker knows only plurality scores")
    order, ties = options.get("order"), options.get("ties")
    sound = {"ties": ties in ("share", "fewest", "order", "lot")}
    if rule == "simultaneous":
        sound = {"ties": ties in ("share", "fewest", "order"), "scores": "scores" in options}
    else:
        sound["order"] = order in ("file", "reverse", "random", "listed")
    if "dead_heat" in options:
        sound["dead_heat"] = options["dead_heat"] in ("report", "lot")
    if (
        order == "random"
        or ties == "lot"
        or (options.get("dead_heat") == "lot" and "seed" in options)
    ):
        sound["seed"] = type(options.get("seed")) is str
    if ties == "order":
        sound["tie_order"] = is_each_once(options.get("tie_order"), box.names)
    if order == "listed":
        every = [ranking for ranking, count in box.rows for _ in range(int(count))]
        numbers = [number for number, ranking in enumerate(every, 1) if ranking]
        sound["order_list"] = is_each_once(options.get("order_list"), numbers)
        vetoes = options.get("vetoes")
        if vetoes is not None:
            sound["vetoes"] = type(vetoes) is list and len(vetoes) == len(numbers)
    if "places" in options:
        sound["places"] = type(options["places"]) is int and options["places"] >= 1
    if "none_of_the_above" in options:
        sound["none_of_the_above"] = options["none_of_the_above"] in box.names
    if "peers" in options:
        firsts = [ranking[0] if ranking else () for ranking, _ in box.rows]
        sound["peers"] = options["peers"] is True and is_each_once(firsts, list(zip(box.names)))
    if "accept_reading" in options:
        sound["accept_reading"] = options["accept_reading"] is True
    for name in sorted(sound.keys() | (options.keys() & COUNTING)):
        if not sound.get(name):
            raise WrongResult(
                f"no count of these ballots can have this result's setting for {name}"
            )


def is_each_once(listed: Json, due: list[Any]) -> bool:
    return type(listed) is list and Counter(map(repr, listed)) == Counter(map(repr, due))


def is_same(claimed: Json, right: Json) -> bool:
    """Whether two values are equal, and of one type throughout: 1 is neither 1.0 nor true."""
    return json.dumps(claimed, sort_keys=True) == json.dumps(right, sort_keys=True)


def compare(claimed: Json, right: Json, whose: str = "the result") -> None:
    for field in [*IN_WORDS, *right, *claimed]:
        if (field in claimed) == (field in right) and is_same(claimed.get(field), right.get(field)):
            continue
        if field not in IN_WORDS:
            raise WrongResult(f'{whose} has "{field}" as no count of these ballots would')
        problem = f"{whose} is wrong about {IN_WORDS[field]}"
        if field in ("winners", "elected") and field in right:
            problem += f". Counted again, that is {in_a_list(right[field]) or 'nobody'}"
        raise WrongResult(problem)


def as_published(data: bytes) -> bytes:
    """Undo what mail and editors do to a text: other line ends, or a byte-order mark."""
    return re.sub(b"\r\n?", b"\n", data.removeprefix(b"\xef\xbb\xbf")).rstrip(b"\n") + b"\n"


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def read_json(data: bytes, what: str, *keys: str) -> Json:
    """Return a file's JSON, which must be an object with these keys."""
    if not data.strip():
        raise CannotTell(f"the {what} is an empty file")
    try:
        value = json.loads(data, object_pairs_hook=each_key_once)
    except ValueError:
        value = None
    if type(value) is not dict or not value.keys() >= set(keys):
        raise CannotTell(f"the file given as the {what} is something else, or is damaged")
    return value


def each_key_once(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise WrongResult("a file says one thing twice, so that readers may see different things")
    return dict(pairs)


def is_for_these_ballots(data: bytes, box: BallotBox, result: Json) -> bool:
    """Whether the result is for this very file, as against originals that convert has cleaned."""
    hashes = [file["sha256"] for file in result["inputs"]]
    if fingerprint(data) in hashes:
        return True
    if fingerprint(as_published(data)) in hashes:
        raise CannotTell(f"the file of ballots {SAVED_AGAIN}")
    if set(result["first_choices"]) != set(box.names):
        raise CannotTell("these ballots have other candidates, so they belong to another contest")
    if all(plan.get("cleaned") for plan in result.get("reading", ())):
        raise WrongResult(NOT_THESE_BALLOTS)
    return False


def check(data: bytes, result: Json) -> tuple[Json, list[str]]:
    """Return the result as counting again gives it, and what else there is to say of it."""
    if result["format"] != 1 or "breakdown" in result:
        raise CannotTell("this checker knows only format 1, without a breakdown")
    box, options = read_ballots(data.decode("utf-8-sig")), result["options"]
    is_for_these = is_for_these_ballots(data, box, result)
    check_options(box, result["rule"], options)
    read, counted = counted_in(box)
    right = {"format": 1, "rule": result["rule"], "options": options, "inputs": result["inputs"]}
    set_aside = {"blank": read - counted} if counted < read else {}
    said = [f"{counted:,} ballots were counted again by {result['rule']}, and the result agrees."]
    if is_for_these:
        unknown = options.keys() - COUNTING
        if unknown:
            raise CannotTell(f"this checker does not know the option {min(unknown)}")
        right["inputs"] = [{"name": str(result["inputs"][0]["name"]), "sha256": fingerprint(data)}]
    else:
        said.append("NOT CHECKED: the result is for other files, whose ballots these may not be.")
        set_aside = result["ballots"]["set_aside"]
        compare({"ballots": sum(set_aside.values())}, {"ballots": read - counted})
        right.update({key: result[key] for key in ["marks_discarded"] if key in result})
    right.update(right_result(box, result["rule"], options, set_aside))
    # `reading` says how the program read the file. This checker reads it for itself.
    compare({key: value for key, value in result.items() if key != "reading"}, right)
    shown = {key: value for key, value in options.items() if key not in ("order_list", "vetoes")}
    return right, [*said, f"Compare these options with those announced: {json.dumps(shown)}"]


def seating_of(right: Json) -> Json:
    """Return who won the first count, who is elected, who is left tied, and how any lots fell."""
    winners, is_tie = right["winners"], "tie" in right
    return {
        "winners": winners,
        "elected": right.get("elected", [] if is_tie else winners),
        "undecided": right.get("undecided", winners if is_tie else []),
        "drawn": right.get("drawn", []),
    }


def in_a_list(names: list[str]) -> str:
    return ("; " if any("," in name for name in names) else ", ").join(names)


def outcome_in_words(right: Json) -> str:
    seating, last = seating_of(right), right.get("places", [right["winners"]])[-1]
    elected, nobody = seating["elected"], right["options"].get("none_of_the_above")
    seated = f"{in_a_list(elected) or 'nobody'} {'are' if len(elected) > 1 else 'is'} elected."
    if seating["undecided"]:
        return (
            f"{seated} Tied: {in_a_list(last)}." if elected else f"a tie between {in_a_list(last)}."
        )
    if seating["drawn"]:
        return f"{seated} A tie was settled by lot, in the order {in_a_list(seating['drawn'])}."
    if nobody in last:
        return f"{seated} Then {nobody} won." if elected else f"{nobody} won, so {seated}"
    return seated


def verdict_on(checking: Callable[..., Verdict], *given: Any) -> Verdict:
    """Run one check, and turn whatever stops it into a verdict."""
    try:
        return checking(*given)
    except WrongResult as wrong:
        return WRONG, [f"WRONG: {wrong}."]
    except CannotTell as reason:
        return UNKNOWN, [f"CANNOT TELL: {reason}."]
    except OSError as error:
        return UNKNOWN, [f"CANNOT TELL: {error.filename} cannot be read: {error.strerror}."]
    except (LookupError, TypeError, AttributeError, ValueError, ArithmeticError, csv.Error):
        return UNKNOWN, ["CANNOT TELL: these files are damaged, or are not what publish writes."]


def contents_of(*path: str) -> bytes:
    with open(os.path.join(*path), "rb") as file:
        return file.read()


def check_pair(ballots_path: str, result_path: str) -> Verdict:
    files = {path: contents_of(path) for path in (ballots_path, result_path)}
    result = read_json(files[result_path], "result", "format", "rule")
    right, said = check(files[ballots_path], result)
    hashes = [f"SHA-256 of {path}: {fingerprint(data)}" for path, data in files.items()]
    return RIGHT, [f"Checked: {outcome_in_words(right)}", *said, *hashes]


# A whole folder


def listed_file(folder: str, summary: Json, name: str) -> bytes:
    """Return a file of the folder. It must have the hash that the summary gives it."""
    if name not in summary["files"] or not re.fullmatch(r"(\w[\w.-]*/)?\w[\w.-]*", name, re.ASCII):
        raise WrongResult(f"the summary leads to {name}, which is no file of a published folder")
    data, due = contents_of(folder, name), summary["files"][name]
    if fingerprint(data) == due:
        return data
    if fingerprint(as_published(data)) == due:
        raise CannotTell(f"{name} {SAVED_AGAIN}")
    for other, its_hash in summary["files"].items():
        if its_hash == fingerprint(data):
            raise WrongResult(f"files were mixed up: {name} is really {other}")
    raise WrongResult(f"{name} has been changed since it was published")


def check_contest(folder: str, summary: Json, line: Json) -> Verdict:
    """Check one contest's result, and that its line in the summary says the same."""
    seating = {key: line.get(key, []) for key in ("winners", "elected", "undecided", "drawn")}
    if line["folder"] is None:
        compare(seating, {key: [] for key in seating}, "the summary")
        return RIGHT, ["No ballot ranks anyone, says the summary."]
    data = listed_file(folder, summary, f"{line['folder']}/ballots.csv")
    result = listed_file(folder, summary, f"{line['folder']}/result.json")
    right, said = check(data, read_json(result, "result", "format", "rule"))
    if right["inputs"][0]["sha256"] != fingerprint(data):
        raise WrongResult(NOT_THESE_BALLOTS)
    claimed = {**seating, "ballots": [line["ballots"][key] for key in ("read", "counted")]}
    due = {**seating_of(right), "ballots": [right["ballots"][key] for key in ("read", "counted")]}
    compare(claimed, due, "the summary")
    return RIGHT, [f"Checked: {outcome_in_words(right)}", *(f"  {text}" for text in said)]


def check_other_file(folder: str, summary: Json, name: str) -> Verdict:
    if name.endswith(("/ballots.csv", "/result.json")):
        raise WrongResult(f"{name} belongs to a contest that the summary leaves out")
    listed_file(folder, summary, name)
    return RIGHT, []


def unlisted_in(folder: str, summary: Json) -> list[str]:
    paths = [os.path.join(top, name) for top, _, names in os.walk(folder) for name in names]
    names = {os.path.relpath(path, folder).replace(os.sep, "/") for path in paths}
    return sorted(names - {"summary.json", *summary["files"]})


def check_folder(folder: str) -> Verdict:
    """Check every contest and every listed file. One that is wrong makes the whole wrong."""
    summary = read_json(contents_of(folder, "summary.json"), "summary", "contests", "files")
    if not is_same(summary.get("format"), 1):
        raise CannotTell("this checker knows only format 1")
    folders = [line["folder"] for line in summary["contests"] if line["folder"] is not None]
    if not folders or len(set(folders)) < len(folders):
        raise WrongResult("the summary has no contest, or has one twice")
    statuses, lines = set(), []
    for line in summary["contests"]:
        status, (first, *more) = verdict_on(check_contest, folder, summary, line)
        statuses.add(status)
        lines += [f"{line['contest']}. {first}", *more]
    counted = {f"{name}/{file}" for name in folders for file in ("ballots.csv", "result.json")}
    for name in sorted(summary["files"].keys() - counted):
        status, said = verdict_on(check_other_file, folder, summary, name)
        statuses.add(status)
        lines += said
    lines += [
        f"Not used: {name}, which the summary does not list."
        for name in unlisted_in(folder, summary)
    ]
    lines.append("Not checked: the contests' names, the turnout, and what the pages say.")
    if WRONG in statuses:
        return WRONG, ["WRONG: this folder is not as it should be.", *lines]
    if UNKNOWN in statuses:
        return UNKNOWN, ["CANNOT TELL: not all of this folder could be checked.", *lines]
    return RIGHT, ["Checked: every result in this folder follows from its ballots.", *lines]


def main(arguments: list[str]) -> int:
    if len(arguments) not in (1, 2) or arguments[0] in ("-h", "--help"):
        print("Usage: python check.py FOLDER, or python check.py ballots.csv result.json")
        return UNKNOWN
    getattr(sys, "set_int_max_str_digits", int)(0)  # exact fractions can be very long
    status, lines = verdict_on(check_folder if len(arguments) == 1 else check_pair, *arguments)
    caution = "A checker from the same hands as the result proves little. Get a copy elsewhere:"
    encoding = sys.stdout.encoding or "utf-8"
    for line in [*lines, caution, "plurality-veto sample check.py"]:
        printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
        print(printable.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
