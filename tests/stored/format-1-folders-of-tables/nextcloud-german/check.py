"""Count ranked ballots again, and compare with a result. It needs only Python's standard library.

    python check.py ballots.csv result.json

It exits 0 if the result is right, 1 if it is wrong, and 2 if it cannot tell. It works out all that
the result should say, and then holds the two against each other field by field.

A checker from the same hands as the result proves little. Read this one, or get a copy elsewhere:
`plurality-veto sample check.py` prints one from your own installation.
"""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
import sys
import unicodedata
from collections import Counter, deque
from fractions import Fraction
from typing import Any, NamedTuple

# A ranking is a tuple of ranks, best first, and a rank is a tuple of names, in name order.
Ranking = Any
Json = Any

COUNTING = {"order", "seed", "order_list", "vetoes", "ties", "tie_order", "scores"}
COUNTING |= {"places", "none_of_the_above", "peers", "accept_reading"}
MOST_BALLOTS = 50_000_000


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
    header, *lines = csv.reader(io.StringIO(text, newline=""))
    start = 3 if header[:3] == ["first_ballot", "voter", "count"] else 2
    if header[0] != "first_ballot" or header[start - 1] != "count":
        raise CannotTell("these ballots are not as publish or convert writes them")
    names = [name_in(cell) for cell in header[start:]]
    if len({name_order(name) for name in names}) < len(names):
        raise CannotTell("two candidates have one name")
    rows = []
    for line in lines:
        weight = line[start - 1]
        if len(line) != len(header) or not re.fullmatch(r"[0-9]+([./][0-9]+)?", weight):
            raise CannotTell(f"the row of ballot {line[0]!r} is damaged")
        rows.append((ranking_in(names, line[start:]), Fraction(weight)))
    return BallotBox(sorted(names, key=name_order), rows)


def name_in(cell: str) -> str:
    """Undo the guard against spreadsheet formulas, and the escapes of control characters."""
    cell = re.sub(r"^'(?='*[-=+@])", "", cell)
    return re.sub(r"\\u([0-9a-f]{4})", lambda code: chr(int(code[1], 16)), cell)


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


def tie_list(box: BallotBox, options: Json) -> list[str] | None:
    """The candidates from best to worst, where one list settles every ballot's ties."""
    if options["ties"] == "order":
        return [name for name in options["tie_order"] if name in box.names]
    if options["ties"] == "fewest":
        outright = dict.fromkeys(box.names, Fraction())
        for ranking, weight in box.rows:
            if ranking and len(ranking[0]) == 1:
                outright[ranking[0][0]] += weight
        return sorted(box.names, key=lambda name: -outright[name])
    return None


def amount(number: Fraction | int) -> Json:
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
    matching: list[int | None] = [None] * len(every)
    vetoed = {}
    if not is_serial:
        put_out([name for name in standing if not votes[name]], 0)
    for round_, number in enumerate(voter_order(list(ballots), options), 1):
        tied = last_choices(ballots[number], standing)
        while spent := [name for name in tied if not votes[name]]:  # only under serial
            put_out(spent, round_)
            tied = last_choices(ballots[number], standing)
        name: Json = options["vetoes"][round_ - 1] if "vetoes" in options else None
        if name is None:
            name = settle(max, tied, number, round_)
        elif name not in tied:
            raise WrongResult(f"options.vetoes: {name!r} is no last choice of ballot {number}")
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
        if spent := [name for name in standing if name in vetoed and not scores[name]]:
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
    if "places" not in options and nobody is None:
        return counts[0]
    undecided = [name for name in winners if name not in elected and name != nobody]
    seating = {"elected": elected, "undecided": undecided, "later_counts": counts[1:]}
    return {**counts[0], **seating, "places": [count["winners"] for count in counts]}


def check_options(box: BallotBox, rule: str, options: Json) -> None:
    """The result must have just those options that its count needs, each as it should be."""
    if rule not in ("plurality-veto", "serial", "simultaneous") or "live" in options:
        raise CannotTell(f"this checker does not know the rule {rule!r}")
    if options.get("scores", "plurality") != "plurality":
        raise CannotTell("this checker knows only plurality scores")
    order, ties = options.get("order"), options.get("ties")
    sound = {"ties": ties in ("share", "fewest", "order", "lot")}
    if rule == "simultaneous":
        sound = {"ties": ties in ("share", "fewest", "order"), "scores": "scores" in options}
    else:
        sound["order"] = order in ("file", "reverse", "random", "listed")
    if order == "random" or ties == "lot":
        sound["seed"] = type(options.get("seed")) is str
    if ties == "order":
        sound["tie_order"] = is_each_once(options.get("tie_order"), box.names)
    if order == "listed":
        every = [ranking for ranking, count in box.rows for _ in range(int(count))]
        numbers = [number for number, ranking in enumerate(every, 1) if ranking]
        sound["order_list"] = is_each_once(options.get("order_list"), numbers)
        if (vetoes := options.get("vetoes")) is not None:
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
            raise WrongResult(f"options.{name} cannot be right")


def is_each_once(listed: Json, due: list[Any]) -> bool:
    return type(listed) is list and Counter(map(repr, listed)) == Counter(map(repr, due))


def compare(field: str, claimed: Json, right: Json) -> None:
    if type(claimed) is type(right) is dict:
        for key in [*right, *claimed]:
            if key not in claimed or key not in right:
                raise WrongResult(f"{field}{key} is missing, or should not be there")
            compare(f"{field}{key}.", claimed[key], right[key])
    elif type(claimed) is type(right) is list and len(claimed) == len(right):
        for index, item in enumerate(right):
            compare(f"{field}{index}.", claimed[index], item)
    elif type(claimed) is not type(right) or claimed != right:
        said = f"the result has {claimed!r:.80}, and the ballots give {right!r:.80}"
        raise WrongResult(f"{field.rstrip('.')}: {said}")


def check(data: bytes, result: Json) -> list[str]:
    """What there is to say of a result that is right."""
    if result.get("format") != 1 or "breakdown" in result:
        raise CannotTell("this checker knows only format 1, without a breakdown")
    box, options = read_ballots(data.decode("utf-8-sig")), result["options"]
    check_options(box, result["rule"], options)
    (read, counted), sha256 = counted_in(box), hashlib.sha256(data).hexdigest()
    right = {"format": 1, "rule": result["rule"], "options": options, "inputs": result["inputs"]}
    set_aside = {"blank": read - counted} if counted < read else {}
    said = []
    is_of_this_file = any(file["sha256"] == sha256 for file in result["inputs"])
    if is_of_this_file or all(plan.get("cleaned") for plan in result.get("reading", ())):
        if unknown := options.keys() - COUNTING:
            raise CannotTell(f"this checker does not know the option {min(unknown)!r}")
        right["inputs"] = [{"name": str(result["inputs"][0]["name"]), "sha256": sha256}]
    else:  # the result is for the original files, which convert has cleaned into these ballots
        said.append("The result is for other files. That these are their ballots is not checked.")
        set_aside = result["ballots"]["set_aside"]
        compare("ballots.set_aside.", sum(set_aside.values()), read - counted)
        right.update({key: result[key] for key in ["marks_discarded"] if key in result})
    right.update(right_result(box, result["rule"], options, set_aside))
    # `reading` says how the program read the file. This checker reads it for itself.
    compare("", {key: value for key, value in result.items() if key != "reading"}, right)

    elected = right.get("elected", [] if "tie" in right else right["winners"])
    tied = right.get("undecided", right["winners"] if "tie" in right else [])
    headline = (
        f"Checked: {', '.join(elected) or 'nobody'} {'are' if elected[1:] else 'is'} elected."
    )
    shown = {key: value for key, value in options.items() if key not in ("order_list", "vetoes")}
    return [
        headline + (f" Tied: {', '.join(tied)}." if tied else ""),
        f"{counted:,} ballots were counted again by {result['rule']}, and the result agrees.",
        *said,
        f"Compare these options with those announced: {json.dumps(shown)}",
    ]


def each_key_once(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise WrongResult("a field is given twice")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print("Usage: python check.py ballots.csv result.json")
        return 2
    getattr(sys, "set_int_max_str_digits", int)(0)  # exact fractions can be very long
    hashes = []
    try:
        files = []
        for path in arguments:
            with open(path, "rb") as file:
                files.append(file.read())
            hashes.append(f"SHA-256 of {path}: {hashlib.sha256(files[-1]).hexdigest()}")
        status, lines = 0, check(files[0], json.loads(files[1], object_pairs_hook=each_key_once))
    except WrongResult as wrong:
        status, lines = 1, [f"WRONG: {wrong}."]
    except CannotTell as reason:
        status, lines = 2, [f"CANNOT TELL: {reason}."]
    except Exception as error:
        status, lines = 2, [f"CANNOT TELL: these are not ballots and their result ({error!r})."]
    caution = "A checker from the same hands as the result proves little. Get a copy elsewhere:"
    encoding = sys.stdout.encoding or "utf-8"
    for line in [*lines, *hashes, caution, "plurality-veto sample check.py"]:
        printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
        print(printable.encode(encoding, "backslashreplace").decode(encoding))
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
