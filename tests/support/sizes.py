"""How many random cases a test tries. `.ci/run` tries them all, and `make test` the first third."""

import os

THOROUGH = bool(os.environ.get("PLURALITY_VETO_THOROUGH"))


def tries(how_many):
    return how_many if THOROUGH else -(-how_many // 3)
