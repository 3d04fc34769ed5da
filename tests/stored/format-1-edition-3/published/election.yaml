title: Annual meeting
rule: simultaneous
roll: members.txt
duplicates: last
none-of-the-above: Re-open nominations
contests:
  - contest: Chair
  - contest: Vice Chair
  - contest: Board
    places: 3
