"""What each kind of result has to say for itself. A new rule is a class and a line here."""

from typing import Any

from plurality_veto_cli.model import result
from plurality_veto_cli.report.count.views import committee, lottery, single, weighted
from plurality_veto_cli.report.count.views.view import View

_VIEWS: dict[type[result.Result], type[View[Any]]] = {
    result.VetoResult: single.PluralityVeto,
    result.SerialResult: single.Serial,
    result.ChainResult: single.Chain,
    result.LiveResult: single.Live,
    result.CommitteeResult: committee.Committee,
    result.LotteryResult: lottery.Lottery,
    result.FractionalResult: weighted.Fractional,
    result.SimultaneousResult: weighted.Simultaneous,
}


def view_of(counted: result.Result, show_voters: bool = False) -> View[Any]:
    view = _VIEWS[type(counted)](counted)
    view.shows_voters |= show_voters or counted.profile.peers
    return view
