"""The report of a count by k-round, which is that of any lottery."""

from plurality_veto_cli.report.count.views.lottery import LotteryView
from plurality_veto_cli.report.count.views.view import ViewClass

VIEW: ViewClass = LotteryView
