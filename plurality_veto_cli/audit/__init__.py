"""Risk-limiting audits: which paper to pull, and what its readings show. No state is kept.

To read it, start at `steps.run_audit`. A *card* is one piece of paper, and a *ballot* is one
contest on a card. An audit of one result has one contest, and numbers only the cards that have it.
"""
