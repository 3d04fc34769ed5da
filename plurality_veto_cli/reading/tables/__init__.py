"""Tables, from CSV or xlsx.

`planning.py` makes a table's plan, in these steps, and `following.py` reads by it.

1. `sample.py` takes the first rows.
2. `headers.py` lists the rows that may be the header. A file in `systems/` knows one product's by
   its signature. `search.py` lets each file in `layouts/` propose the contests that it sees there.
3. `choose.py` holds a proposal against its rivals, by the one measure in `measure.py`.
4. `unread.py` accounts for the columns and lines that the plan leaves.
"""
