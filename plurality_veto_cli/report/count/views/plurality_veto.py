"""The report of a count by plurality-veto."""

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.count.views.rounds import VETO_SENTENCE, RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class PluralityVetoView(RoundsView[RoundsResult]):
    """The view of a count by Plurality Veto."""

    rule_description = (
        f"{VETO_SENTENCE} A candidate at zero is out, and the last one standing wins."
    )


VIEW: ViewClass = PluralityVetoView
