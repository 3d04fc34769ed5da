"""The errors that a user can put right."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple


class Offer(NamedTuple):
    """Reading flags that may settle a question. Only those that pass a trial are shown."""

    when: str
    """The start of a sentence: "If it is a ballot"."""
    changes: Mapping[str, Any]


class InputError(ValueError):
    """Unusable input or options. The message says where, why, and what to do."""

    offers: tuple[Offer, ...] = ()
    otherwise = ""
    """What to do if no offer passes its trial."""
    last = ""
    """What comes after the advice in any case."""

    def offering(self, *offers: Offer, otherwise: str = "", last: str = "") -> "InputError":
        self.offers, self.otherwise, self.last = offers, otherwise, last
        return self


class Fault(InputError):
    """An input error raised by code that does not know the file and line; see `located`."""

    placed: type[InputError] = InputError

    def at(self, place: str) -> InputError:
        return self.placed(f"{place}: {self}").offering(*self.offers, otherwise=self.otherwise)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Give any `Fault` raised inside its place, such as "votes.csv line 3"."""
    try:
        yield
    except Fault as fault:
        raise fault.at(place) from None
