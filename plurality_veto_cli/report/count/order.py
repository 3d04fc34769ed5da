"""Whether the voter order or the tie rule decided a count: beside the winner, and in full."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.catalogue import DEFAULT_RULE, ORDER_FREE_RULE
from plurality_veto_cli.model.result import OrderCheck, Result
from plurality_veto_cli.options.counting import SEATING
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import listing

_NO_ORDER = "No. This count uses no voter order."
_EITHER_COMMAND = "Either command removes the effect:"
_ORDER_FREE_TITLE = "Simultaneous Veto, which needs no order,"


def _list_findings(result: Result) -> Iterator[tuple[int, Result, OrderCheck, str]]:
    """Give each count in which the order or the tie rule bears on who is elected, and how."""
    for number, count in enumerate(result.counts, 1):
        check = count.order_check
        if check is None or not (text := _describe_finding(count, check)):
            continue
        # Among several seats it is no matter who took one first.
        rivals = {check.other, *check.winners, *check.evenly} - {None, *count.winners}
        if not (result.seating and rivals and rivals.issubset(result.elected)):
            yield number, count, check, text


def describe_other_cause(result: Result) -> str:
    """Say in a few words that the order or the tie rule bore on a seat; or return ""."""
    checks = [check for _, _, check, _ in _list_findings(result) if check.cause != "rule"]
    if any(check.other or check.tried for check in checks):
        return "the voter order decided a seat"
    if checks and result.traits.vetoes_at_once:
        return "the tie rule decided a seat"
    return "the voter order or the tie rule may have decided a seat" if checks else ""


def list_warnings(result: Result) -> Iterator[Paragraph]:
    """Warn of each count in which the order or the tie rule bears on who is elected."""
    for number, _, _, text in _list_findings(result):
        yield Paragraph(f"Count {number}: {text}" if len(result.counts) > 1 else text, warning=True)


def _has_a_remedy(result: Result) -> bool:
    """Whether the file's own order may have decided the first count, and other flags end that."""
    return any(
        number == 1
        and _follows_file_order(count)
        and (check.excess or _is_overruled(count, check))
        and check.cause != "rule"
        and not result.traits.elects_a_committee
        for number, count, check, _ in _list_findings(result)
    )


def suggest_remedies(result: Result, files: Sequence[str]) -> Iterator[Paragraph | Command]:
    """Give the commands that count these `files` with no effect of their order, if it has one."""
    if _has_a_remedy(result):
        yield Paragraph("", advice=_EITHER_COMMAND)
        yield from _build_remedy_commands(result, files)


def suggest_remedy_briefly(result: Result) -> Iterator[Paragraph]:
    """Name in a line the flags that end the effect of the file's order, if it has one."""
    if _has_a_remedy(result):
        advice = "The remedy is --rule simultaneous, or --order random with a public seed."
        yield Paragraph("", advice=advice)


def _is_overruled(result: Result, check: OrderCheck) -> bool:
    """Whether Simultaneous Veto was asked, and elects none of this count's winners."""
    return bool(check.winners) and set(check.winners).isdisjoint(result.winners)


def _follows_file_order(result: Result) -> bool:
    """Whether the voters took their turns by their place in the file, forwards or backwards."""
    return result.options.get("order") in ("file", "reverse")


def _name_the_order(result: Result) -> str:
    """Return the words for whatever set a count's order, as in "the order of the file"."""
    if "start" in result.options:
        return "the starting ballot"
    return "the order of the file" if _follows_file_order(result) else "the voter order"


def _describe_finding(result: Result, check: OrderCheck) -> str:
    """Return the warning that one count's order check calls for; or "" if it calls for none."""
    if check.excess:
        if not _follows_file_order(result):
            return ""
        return (
            f"The order check was skipped, as there are {check.excess}. The order of the file may "
            "have decided this result."
        )
    if check.tried:
        return _describe_committee_orders(result, check)
    if _is_overruled(result, check):
        return _describe_disagreement(result, check)
    if check.other:
        return _describe_other_winner(result, check)
    if check.fewer:
        order = _name_the_order(result).capitalize()
        return f"{order} decided who ties: {_describe_other_outcome(result, check)}."
    return _describe_hidden_dead_heat(result, check) or _describe_tie_list_effect(result, check)


def _describe_other_winner(result: Result, check: OrderCheck) -> str:
    """Say that somebody else wins in another order, and what Simultaneous Veto makes of that."""
    order, winner = _name_the_order(result), listing(result.winners)
    if check.other in check.winners and check.other not in result.winners:
        return (
            f"{_announce_dead_heat(check)} Only {order} parted {winner} from {check.other}, who "
            "wins in another order."
        )
    text = (
        f"{order.capitalize()} could have changed this result: in another order, {check.other} "
        "wins."
    )
    if check.winners == result.winners:
        text += f" {_ORDER_FREE_TITLE} also elects {winner.rstrip('.')}."
    return text


def _describe_hidden_dead_heat(result: Result, check: OrderCheck) -> str:
    """Say that Simultaneous Veto ties the winner with a loser who has first choices; or "".

    Nothing is said where neither the order nor the tie rule can have parted them.
    """
    profile = result.profile
    supported = {profile.candidates[c] for tier in profile.first_ranks for c in tier}
    tied = [name for name in check.winners if name in supported and name not in result.winners]
    if not tied or (check.always and not profile.has_ties):
        return ""
    cause = "The tie rule" if check.always else "The voter order or the tie rule"
    return (
        f"{_announce_dead_heat(check)} {cause} may be all that parted {listing(result.winners)} "
        f"from {listing(tied).rstrip('.')}."
    )


def _announce_dead_heat(check: OrderCheck) -> str:
    """Return the sentence that names those whom Simultaneous Veto ties."""
    return f"This is a dead heat: {_ORDER_FREE_TITLE} ties {listing(check.winners).rstrip('.')}."


def _describe_tie_list_effect(result: Result, check: OrderCheck) -> str:
    """Say that the tie list may have beaten someone who wins when ties are split; or return ""."""
    rivals = [name for name in check.evenly if name not in (*result.winners, *check.winners)]
    if not rivals:
        return ""
    parted = f"parted {listing(result.winners)} from {listing(rivals)}: with ties split evenly,"
    then = f"{'ties' if len(check.evenly) > 1 else 'elects'} {listing(check.evenly).rstrip('.')}."
    if result.rule == ORDER_FREE_RULE:
        return f"Only the tie rule {parted} the count {then}"
    return f"The tie rule may be all that {parted} {_ORDER_FREE_TITLE} {then}"


def _describe_disagreement(result: Result, check: OrderCheck) -> str:
    """Say that Simultaneous Veto elects somebody else, and what is known of the cause."""
    order = _name_the_order(result)
    winner = listing(result.winners)
    order_free_winners = listing(check.winners)
    elects = f"{_ORDER_FREE_TITLE} elects {order_free_winners}, not {winner}".rstrip(".")
    if check.cause == "order":
        other = "" if check.other in check.winners else f" In another order, {check.other} wins."
        return f"{order.capitalize()} decides this result: {elects}.{other}"
    if check.cause == "rule":
        return f"No voter order elects {order_free_winners} by this rule, but {elects}."
    if check.cause == "ties":
        proof = (
            f"{winner} wins in every order"
            if check.always
            else f"no order elects {order_free_winners}"
        )
        return f"The tie rule decides this result: {proof}, but with ties split evenly {elects}."
    return f"{order.capitalize()} or the tie rule may have decided this result: {elects}."


def _describe_committee_orders(result: Result, check: OrderCheck) -> str:
    """Say who else sits on the committee under random orders; or return "" if nobody does."""

    def list_with_times(people: list[str], only: str = "") -> str:
        return listing(f"{name} in {only}{check.sitting.get(name, 0)}" for name in people)

    most_first = sorted(check.sitting, key=lambda name: -check.sitting[name])
    others = [name for name in most_first if name not in result.winners]
    unsure = [name for name in result.winners if check.sitting.get(name, 0) < check.tried]
    if not others:
        return ""
    return (
        f"{_name_the_order(result).capitalize()} decides who sits. Of {check.tried} random orders, "
        f"these would take a seat: {list_with_times(others)}. "
        f"Those elected here would not always sit: {list_with_times(unsure, 'only ')}."
    )


def _build_remedy_commands(result: Result, files: Sequence[str]) -> Iterator[Command]:
    """Give the same count in a random order, and by Simultaneous Veto."""
    options, reading = result.options, result.profile.reading
    tie_list = {name: options[name] for name in ["tie_order"] if name in options}
    if options["ties"] == "fewest":
        tie_list["ties"] = "fewest"
    seating_and_roll = {name: options[name] for name in SEATING if name in options}
    if reading.turnout:
        seating_and_roll["roll"] = reading.turnout.roll.path
    command = ["plurality-veto tabulate", *map(shell.quote, files)]
    command += as_flags(reading.options | tie_list | seating_and_roll)
    rule = [] if result.rule == DEFAULT_RULE else [f"--rule {result.rule}"]
    lots = "" if tie_list or result.traits.splits_weights else " --ties lot"
    yield Command([*command, *rule, f"--order random --seed PUBLIC_SEED{lots}"])
    yield Command([*command, f"--rule {ORDER_FREE_RULE}"])


def show_order_section(result: Result, files: Sequence[str]) -> Iterator[Block]:
    """Ask whether the voter order can matter, answer it, and say what to type if it can."""
    yield Heading("Can the voter order matter?")
    reasons = [_explain_why_order_cannot_matter(count) for count in result.counts]
    if all(reasons):
        is_one_reason = len(reasons) == 1 or reasons[0] == _NO_ORDER
        yield Paragraph(reasons[0] if is_one_reason else "No. Each count ends so in every order.")
    elif "live" in result.options:
        yield Paragraph("It may, unless one candidate is the favourite of a majority.")
    elif _has_a_remedy(result):
        yield Paragraph(_explain_how_order_may_matter(result), advice=_EITHER_COMMAND)
        yield from _build_remedy_commands(result, files)
    else:
        text = _explain_how_order_may_matter(result)
        if result.options.get("order") == "random":
            text += " This order is fair if the seed was drawn in public after voting closed."
        yield Paragraph(text, advice=" ".join(_give_general_advice(result)))


def _explain_why_order_cannot_matter(result: Result) -> str:
    """Return why the voter order cannot matter in one count; or "" if it may."""
    check, options = result.order_check or OrderCheck(()), result.options
    if result.majority:
        return f"No. {result.majority} is the first choice of a majority, and wins in every order."
    if options.get("rounds") == 0 or not result.traits.takes_turns:
        return _NO_ORDER
    if check.always and result.traits.elects_a_committee:
        return "No. A majority has just these as its top choices."
    if check.always:
        return "No. Every order of these ballots was tried, and each gives the same outcome."
    return ""


def _explain_how_order_may_matter(result: Result) -> str:
    """Say that the order does matter, where another was found that shows it; or that it may."""
    checks = [count.order_check or OrderCheck(()) for count in result.counts]
    for number, (count, check) in enumerate(zip(result.counts, checks, strict=True), 1):
        if otherwise := _describe_other_outcome(count, check):
            if len(checks) == 1:
                return f"Yes: {otherwise}."
            anyway = ", and he is elected here too" if check.other in result.elected else ""
            return f"Yes, in count {number}: {otherwise}{anyway}."
    if checks[0].tried:
        return f"It may, but each of {checks[0].tried} random orders elects this same committee."
    pairs = zip(result.counts, checks, strict=True)
    if not all(count.majority or check.winners == count.winners for count, check in pairs):
        return "It may."
    if len(checks) > 1:
        return f"It may, but {_ORDER_FREE_TITLE} agrees in every count."
    return f"It may, but {_ORDER_FREE_TITLE} also elects {listing(result.winners).rstrip('.')}."


def _describe_other_outcome(result: Result, check: OrderCheck) -> str:
    """Say how another order was found to end a count differently; or return "" if none was."""
    if check.other:
        return f"in another order, {check.other} wins"
    if len(check.fewer) > 1:
        return f"in another order, only {listing(check.fewer)} tie"
    if check.fewer:
        return f"in another order, {check.fewer[0]} wins alone"
    if others := sorted(set(check.sitting).difference(result.winners)):
        return f"in another order, {max(others, key=check.sitting.__getitem__)} takes a seat"
    return ""


def _give_general_advice(result: Result) -> Iterator[str]:
    """Say how to get a fair order, and how to see who else could win."""
    if result.options.get("order", "random") != "random":
        lot = "" if result.traits.splits_weights else " --ties lot"
        yield f"A seed drawn in public (--order random{lot} --seed) gives a fair order."
    if result.traits.is_algorithm_1:
        yield "The winners command shows who else could win."
