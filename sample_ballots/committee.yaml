title: Three trees for the square
candidates: [Ash, Birch, Cedar, Elm, Fir]
ballots:
  - {ranking: Ash > Birch > Cedar > Elm > Fir, count: 3}
  - {ranking: Cedar > Birch > Elm > Ash > Fir, count: 2}
  - {ranking: Fir > Elm > Cedar > Birch > Ash, count: 3}
  - Elm > Cedar > Birch = Fir > Ash
