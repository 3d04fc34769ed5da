"""The editions of a folder's pages, and the stand-alone checkers that belong to each."""

import re
from importlib.resources import files

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.summary import CHECKER_PAGE, CHECKER_SCRIPT
from plurality_veto_cli.options.counting import starts_from_first_choices

EDITION = 3
"""Raise it with any change to what `publish` writes for the same input, and list the checkers of
the edition that it ends below. Otherwise `verify` calls honest folders wrong."""

EARLIER_CHECKERS: dict[int, dict[str, tuple[str, ...]]] = {
    1: {
        CHECKER_SCRIPT: (
            "ad39b4943ddcc4978a81ebf5dfb6a02fe02a5f93b6c3d1d11f3d974d3ca13d09",
            "699c84528fc483a4e44988392265057bf385656c25ec6abf8d9f3c73215c55cc",
        ),
        CHECKER_PAGE: (
            "85b928cfa49a0f7ababb3326c316343d81c416d9830c2f9d08d7373aa768fe01",
            "697d99934378da34564d316af6b4f09c523ee7458f6099a2c9ffdd3cb8d72be0",
        ),
    },
    2: {
        CHECKER_SCRIPT: ("a1ea28928ba893a2974902d89a526d1aee1eb25fb3fc4d8efd07377e0b74acf3",),
        CHECKER_PAGE: ("efe5e9d0582406d9d27c43dfadd45de70cc9da375000489f7bfa3918b5fbeeb7",),
    },
}
"""Their SHA-256 hashes. The first edition had two of each, without `--dead-heat` and with it."""

_MOST_BALLOTS_IN_TURN = 10_000_000
_LARGEST_IN_JAVASCRIPT = 2**53 - 1
_URL_LABELS_BEST_FIRST = ("download", "homepage", "source", "repository")


def read_checker(name: str) -> bytes:
    """Return the bytes of check.py or check.html, with the same line ends on every system."""
    return (files(__package__) / "checkers" / name).read_bytes().replace(b"\r\n", b"\n")


def is_covered_by_the_checkers(result: Result) -> bool:
    """Whether check.py and check.html can tell if this result is right."""
    most_ballots = _MOST_BALLOTS_IN_TURN if "order" in result.options else _LARGEST_IN_JAVASCRIPT
    return (
        result.traits.is_in_stand_alone_checkers
        and starts_from_first_choices(result.options)
        and max(result.profile.read, result.profile.weight) <= most_ballots
    )


def program_url() -> str:
    """Return where the installed package says that it can be had; or "" if it names no place."""
    from importlib.metadata import PackageNotFoundError, metadata

    try:
        entries = metadata("plurality-veto").get_all("Project-URL") or []
    except PackageNotFoundError:
        return ""
    pairs = (entry.partition(",") for entry in entries)
    urls = {label.strip().lower(): url.strip() for label, _, url in pairs}
    best_first = (urls.get(label, "") for label in _URL_LABELS_BEST_FIRST)
    return next(filter(is_safe_address, best_first), "")


def is_safe_address(url: str) -> bool:
    """Whether a page may link to an address: it is https, in plain ASCII with no spaces."""
    return bool(re.fullmatch(r"https://[!-~]+", url))
