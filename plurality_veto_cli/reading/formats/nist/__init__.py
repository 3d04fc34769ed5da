"""NIST SP 1500-103 cast vote records, which come as JSON or as XML.

`in_json.py` and `in_xml.py` are the two formats. Each streams its records, in `json_records.py` or
`xml_records.py`, to what they share: `outline.py` plans, and `records.py` reads one contest.
"""
