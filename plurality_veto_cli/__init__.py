"""Count ranked ballots by Plurality Veto, and check the result. See docs/guides/using-python.md.

Only the names in `__all__` are public. They are imported on first use, so that the command can
take charge of Ctrl-C before it loads anything.
"""

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "Profile",
    "Result",
    "Turn",
    "Verdict",
    "compare",
    "distortion",
    "from_rankings",
    "margin",
    "read",
    "tabulate",
    "verify",
    "winners",
]

TYPE_CHECKING = False  # type checkers take it as true
if TYPE_CHECKING:
    from plurality_veto_cli.api import (
        InputError,
        Profile,
        Result,
        Turn,
        Verdict,
        compare,
        distortion,
        from_rankings,
        margin,
        read,
        tabulate,
        verify,
        winners,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from plurality_veto_cli import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
