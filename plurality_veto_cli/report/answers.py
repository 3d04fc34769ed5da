"""The names under which the commands still import three reports."""

from plurality_veto_cli.report.compare import build_comparison_report
from plurality_veto_cli.report.distortion import build_distortion_report, format_distortion
from plurality_veto_cli.report.winners import build_winners_report

compare = build_comparison_report
distortion, figure = build_distortion_report, format_distortion
winners = build_winners_report
