"""The errors that a user can put right."""

import errno
from collections.abc import Iterator, Mapping, Sequence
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
        """Attach flags that may settle this error, to be tried before they are shown."""
        self.offers, self.otherwise, self.last = offers, otherwise, last
        return self


class Fault(InputError):
    """An input error raised by code that does not know the file and line; see `located`."""

    placed: type[InputError] = InputError

    def at(self, place: str) -> InputError:
        """Return the same error with its place, such as "votes.csv line 3", in front."""
        return self.placed(f"{place}: {self}").offering(
            *self.offers, otherwise=self.otherwise, last=self.last
        )


class SeveralErrors(InputError):
    """More than one thing to put right, so that all can be mended before the next try."""

    def __init__(self, problems: Sequence[str]) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class CollectedErrors(list[str]):
    """Input errors that are kept, to be raised together."""

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Keep any input error raised inside. A `Fault` gets this place."""
        try:
            yield
        except SeveralErrors as several:
            self.extend(several.problems)
        except InputError as error:
            self.append(f"{place}: {error}" if place and isinstance(error, Fault) else str(error))

    def raise_any(self) -> None:
        """Raise all the errors that were kept, if there are any."""
        if self:
            raise SeveralErrors(self)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Give any `Fault` raised inside its place, such as "votes.csv line 3"."""
    try:
        yield
    except Fault as fault:
        raise fault.at(place) from None


def os_error_in_words(error: OSError) -> str:
    """Return the cause of a system error, in words that a user would know."""
    return "it is closed" if error.errno == errno.EBADF else str(error.strerror or error)


def refuse_stdin_twice(files: Sequence[object]) -> None:
    """Raise `InputError` if more than one of these files is standard input."""
    if files.count("-") > 1:
        raise InputError("Standard input (-) can be read only once.")
