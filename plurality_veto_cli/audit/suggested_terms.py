"""The terms of audit that a drafted election file suggests announcing."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.analysis.margin import has_only_the_start, why_method_has_no_margin
from plurality_veto_cli.analysis.recount import CountingMethod
from plurality_veto_cli.catalogue import DEFAULT_RULE
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.audit import OVERSTATEMENT, USUAL_RISK_LIMIT
from plurality_veto_cli.options.counting import DEFAULT_TIES


def add_suggested_terms(
    drafts: list[dict[str, Any]], profiles: Sequence[Profile]
) -> list[dict[str, Any]]:
    """Return each contest's drafted options, with an audit by overstatement if all allow that.

    If any contest does not, or already has terms, nothing is added to any.
    """
    is_announced = any("audit" in draft for draft in drafts)
    if is_announced or not all(map(_allows_overstatement, profiles, drafts)):
        return drafts
    terms = {"method": OVERSTATEMENT, "risk-limit": f"{USUAL_RISK_LIMIT:.0%}"}
    return [draft | {"audit": terms} for draft in drafts]


def _allows_overstatement(profile: Profile, draft: Mapping[str, Any]) -> bool:
    """Whether a count of these ballots with these options could be audited by overstatement."""
    rule = draft.get("rule", DEFAULT_RULE)
    if why_method_has_no_margin(rule, draft, profile):
        return False
    ties = "order" if "tie_order" in draft else draft.get("ties", DEFAULT_TIES)
    method = CountingMethod(rule, {"ties": ties}, sorts_ballots=bool(draft.get("sort_ballots")))
    return not has_only_the_start(profile, method, has_vetoes="order_file" in draft)
