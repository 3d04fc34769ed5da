candidates: ["=Dale", "Ash", "Birch", "Cé\\u001bdar"]
ballots:
  - {ranking: ["Ash", "Birch", "Cé\\u001bdar"], voter: "b01"}
  - {ranking: ["Birch"], voter: "b02"}
  - {ranking: [], voter: "b03"}
  - {ranking: [], voter: "b04"}
  - {ranking: ["Cé\\u001bdar"], voter: "b05"}
  - {ranking: ["=Dale", "Cé\\u001bdar"], voter: "b06"}
  - {ranking: ["Ash", "=Dale"], voter: "b07"}
  - {ranking: ["Birch", "Cé\\u001bdar"], voter: "b08"}
  - {ranking: ["Cé\\u001bdar"], voter: "b09"}
  - {ranking: ["Ash"], voter: "b10"}
  - {ranking: ["Birch", "Ash", "=Dale"], voter: "b11"}
  - {ranking: ["=Dale", "Birch"], voter: "b12"}
