"""The report of a count by serial."""

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.count.views.rounds import VETO_SENTENCE, RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class SerialView(RoundsView[RoundsResult]):
    """The view of a count by Serial Veto, in which a candidate goes out before a round's veto."""

    rule_description = (
        f"{VETO_SENTENCE} A candidate at zero stays in until he is some ballot's last choice. "
        "Whoever stands at the end wins."
    )

    def describe_eliminations(self) -> dict[int, str]:
        """Return the usual notes, each ending "before this veto"."""
        return {
            round_: f"{event} before this veto"
            for round_, event in super().describe_eliminations().items()
        }

    def points_left(self, label: int, round_: int) -> int:
        """Return a candidate's score before this round's veto."""
        return super().points_left(label, round_ - 1)  # a rival goes out before the round's veto


VIEW: ViewClass = SerialView
