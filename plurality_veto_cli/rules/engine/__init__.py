"""What the rules share: the loop of vetoes, the voter order, the tie rules and the bound."""
