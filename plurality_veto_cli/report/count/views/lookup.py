"""Finding the view for a result, by its rule."""

from importlib import import_module
from typing import Any

from plurality_veto_cli.model.result import LiveResult, Result
from plurality_veto_cli.report.count.views.view import View, ViewClass


def view_of(result: Result, *, show_voters: bool = False) -> View[Any]:
    """Return the view that words the report of this result."""
    module = "live" if isinstance(result, LiveResult) else result.traits.module
    make_view: ViewClass = import_module(f"{__package__}.{module}").VIEW
    view = make_view(result)
    view.shows_voters |= show_voters or result.profile.peers
    return view
