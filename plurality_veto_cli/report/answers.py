"""The names under which the commands still import three reports."""

from plurality_veto_cli.report.compare import compare
from plurality_veto_cli.report.distortion import distortion, figure
from plurality_veto_cli.report.winners import why_not, winners

__all__ = ["compare", "distortion", "figure", "why_not", "winners"]
