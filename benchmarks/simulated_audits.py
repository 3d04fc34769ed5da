"""Run by `simulations.py`. Exits 1 if Minneapolis needs too much."""

import sys
from pathlib import Path
from statistics import median

import plurality_veto_cli as pv
from benchmarks import timing
from plurality_veto_cli.analysis.margin import prove_margin
from plurality_veto_cli.audit import planning
from plurality_veto_cli.checker.verify import check

METHODS = ("mismatch", "overstatement")
MOST_AT_ONE_PERCENT = 250


def samples(file: Path) -> dict[str, dict[float, int]]:
    result = pv.tabulate(pv.read(file), "simultaneous")
    bound = prove_margin(check(result.to_dict(), [file]))
    return {m: planning.estimate_sample_sizes(bound, m, runs=1_000, slips=1_000) for m in METHODS}


def main() -> int:
    city = samples(Path(sys.argv[1]))
    wards = [samples(file) for file in sorted(Path(sys.argv[2]).glob("*.csv"))]
    timing.heading(
        *("ballots wrong", "Minneapolis 2017: `mismatch`", "`overstatement`"),
        *(f"median of {len(wards)} wards: `mismatch`", "`overstatement`"),
    )
    for share in planning.SHARES_WRONG:
        sizes = [city[method][share] for method in METHODS]
        sizes += [median(ward[method][share] for ward in wards) for method in METHODS]
        timing.row(f"{100 * share:g}%", *(f"{size:,.0f}" for size in sizes))
    holds = city["overstatement"][0.01] <= MOST_AT_ONE_PERCENT
    print(f"\nAt most {MOST_AT_ONE_PERCENT} for Minneapolis at 1%: {'yes' if holds else 'NO'}")
    return 0 if holds else 1


sys.exit(main())
