"""Which contests of an election get its one seed."""

from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.options.election import Options
from plurality_veto_cli.rules.engine.order import GeneratedSeed, generate_seed


def make_seed_if_lacking(contest_options: Sequence[Options]) -> GeneratedSeed | None:
    """Return a new seed if any contest needs one and was given none; or else None."""
    return GeneratedSeed(generate_seed()) if any(map(_lacks_seed, contest_options)) else None


def assign_seeds(
    contest_options: Sequence[Options], made_seed: GeneratedSeed | None
) -> list[Options]:
    """Give the made seed to each contest that lacks one, and drop a seed where it has no use.

    If no contest has a use for the seed, all keep it, so that their counts can refuse it.
    """
    is_of_any_use = any(map(_can_use_seed, contest_options))
    seeded = []
    for options in contest_options:
        seed = options.counting.seed
        if _lacks_seed(options):
            seed = made_seed
        elif is_of_any_use and not _can_use_seed(options):
            seed = None
        seeded.append(replace(options, counting=replace(options.counting, seed=seed)))
    return seeded


def _lacks_seed(options: Options) -> bool:
    """Whether a contest cannot be counted without a seed, and has none."""
    return options.counting.needs_seed and options.counting.seed is None


def _can_use_seed(options: Options) -> bool:
    """Whether a seed may play a part in a contest: in its order, its lots or its lottery."""
    return options.counting.can_use_seed or options.rule_traits.is_lottery
