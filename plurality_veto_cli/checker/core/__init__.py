"""The definitions and the proofs that the rules' checks share. Nothing here reads or writes."""
