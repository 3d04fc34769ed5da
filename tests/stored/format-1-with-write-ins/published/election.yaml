rule: simultaneous
roll: members.csv
duplicates: last
none-of-the-above: Re-open nominations
