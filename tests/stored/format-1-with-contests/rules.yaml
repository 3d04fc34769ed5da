contest: Mayor
candidates: [Ash, Birch, Cedar]
rule: simultaneous
audit: {method: overstatement, risk-limit: 5%}
