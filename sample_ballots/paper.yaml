title: The paper's four voters
candidates: [c1, c2, c3, c4]
ballots:
  - [c1, c2, c3, c4]
  - [c1, c3, c4, c2]
  - [c2, c3, c4, c1]
  - [c4, c2, c1, c3]
