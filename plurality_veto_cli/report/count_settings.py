"""A count's voter order and tie rule, in words."""

from collections.abc import Mapping
from typing import Any

from plurality_veto_cli.text.names import full_listing, quote_seed

ORDER_NAMES = {
    "file": "as in the file",
    "reverse": "last to first",
    "random": "random",
    "listed": "as listed",
    "chair": "as the chair chose",
}


def describe_order(options: Mapping[str, Any], names: Mapping[str, str] = ORDER_NAMES) -> str:
    """Say which voter order a result's options record, calling each kind by `names`."""
    text = names[options["order"]]
    if options["order"] == "random":
        text += f", from the seed {quote_seed(options['seed'])}"
    if "vetoes" in options:
        text += ", and the list settles ties"
    return text


def describe_tie_rule(options: Mapping[str, Any], *, splits_weights: bool = False) -> str:
    """Say how ties on a ballot were settled, under the tie rule that a result's options record."""
    if options["ties"] == "order":
        listed = options["tie_order"]
        return f"vetoes go to the latest of {full_listing(listed)}"
    if options["ties"] == "fewest":
        return "among tied last choices, the one with the fewest first choices is vetoed"
    if options["ties"] == "lot":
        seed = quote_seed(options["seed"])
        return f"each ballot settles its own by lot, from the seed {seed}"
    if options["ties"] != "share":
        raise ValueError(f"There are no words for the tie rule {options['ties']!r}.")
    if splits_weights:
        return "tied or unranked candidates split the weight evenly"
    return "tied or unranked last choices take the vetoes in turn, in name order"
