"""Sizes past which input is refused. docs/guides/reading-ballots.md states them for users."""

BALLOTS = 50_000_000
CANDIDATES = 1_000
SPELLINGS = 20 * CANDIDATES  # before aliases, and before cells of several names are split
COLUMNS = 20 * CANDIDATES
LINE = 1_000_000
NESTING = 20
DIGITS = 60
NUMBER = 10**18  # in an option or a plan

# Real exports shrink about 10 to 50 times. A large member that shrank far more is a bomb.
ARCHIVE_RATIO = 200
ARCHIVE_SMALL = 32_000_000
ARCHIVE_MEMBER = 2_000_000_000
PACKINGS = 3

ORDER_CHECK_RANKINGS = 200_000
# Simultaneous Veto goes over each short ballot's marks once for each candidate who goes out.
ORDER_CHECK_CANDIDATES, ORDER_CHECK_WORK = 50, 50_000_000
MERGED_RANKINGS = ORDER_CHECK_RANKINGS + 1  # enough to know that there are more
LARGE_FIELD = 50  # candidates; with more, what is done for each of them is done sparingly
PEERS_FOR_DISTORTION = 25
SURPLUS_PAPER = 1_000_000  # a hand count lists each
FEWEST_SAMPLED_ORDERS, MOST_SAMPLED_ORDERS = 20, 10_000  # by `winners`, unless --samples says
