rule: simultaneous
roll: members.csv
roll-weight: Shares
roll-where: Status=paid
dead-heat: lot
