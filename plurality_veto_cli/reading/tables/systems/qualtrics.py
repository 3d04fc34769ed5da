"""Qualtrics: a row of codes such as Q1_3, a row of "question - label", and perhaps one of ids."""

import re
from collections import Counter
from itertools import zip_longest

from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, Title
from plurality_veto_cli.text import names


class Qualtrics(System):
    """The export of responses from a Qualtrics survey."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with two or three header rows, if they have Qualtrics's own fields."""
        second = {normalise(cell).replace(" ", "") for cell in table.row(1)}
        has_ids = "ImportId" in "".join(table.row(2))
        has_start_date_twice = "startdate" in second and table.columns_headed("startdate")
        if has_ids or "responseid" in second or has_start_date_twice:
            return table.with_header(_titles(table.row(0), table.row(1)), rows=3 if has_ids else 2)
        return None


def _titles(codes: Row, texts: Row) -> list[Title]:
    """Return each column's title, with the columns of one code, such as Q1_1, as one question.

    A tidied export may repeat the question in place of the codes.
    """
    pairs, times = list(zip_longest(codes, texts, fillvalue="")), Counter(codes)
    groups: dict[str, list[int]] = {}
    titles = []
    for index, (code, text) in enumerate(pairs):
        titles.append(Title(f"{code} comment" if code.upper().endswith("TEXT") else text or code))
        if code and times[code] > 1:
            groups.setdefault(code, []).append(index)
        elif match := re.fullmatch(r"(?i)(.+?)(?:[_ ]\d+)+(?:[_ ]rank)?", code):
            groups.setdefault(match[1], []).append(index)
    for code, indices in groups.items():
        parts = [re.split(r" [-–] ", pairs[index][1]) for index in indices]
        shared = 0
        while all(len(part) > shared + 1 and part[shared] == parts[0][shared] for part in parts):
            shared += 1
        wording = " - ".join(parts[0][:shared]).split("\n")[0]
        question = names.tidy(f"{code}: {wording}" if wording else code)
        for index, part in zip(indices, parts, strict=True):
            label = " - ".join(part[shared:]).removesuffix(" - Rank")
            titles[index] = Title(label, question, label)
    return titles


SYSTEM: System = Qualtrics()
