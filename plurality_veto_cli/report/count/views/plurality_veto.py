"""The report of a count by plurality-veto."""

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.count.views.rounds import VETO, RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class PluralityVeto(RoundsView[RoundsResult]):
    how = f"{VETO} A candidate at zero is out, and the last one standing wins."


VIEW: ViewClass = PluralityVeto
