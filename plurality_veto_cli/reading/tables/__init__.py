"""Reading tables, from CSV or xlsx.

`planning.py` makes a table's plan, and `following.py` reads by it. A plan is made in these steps:

1. `sample.py` takes the first rows.
2. `detect/headers.py` lists the rows that may be the header. A file in `systems/` knows one
   product's header by its signature.
3. The search lets each file in `layouts/` propose the contests that it sees under a header.
4. `detect/choose.py` holds a proposal against its rivals, by the one measure in `measure.py`.
5. `detect/unread_lines.py` and `detect/unread_columns.py` account for what the plan leaves.

To add a layout, start at `layout_protocol.py`; to add a system, at `system_protocol.py`.
"""
