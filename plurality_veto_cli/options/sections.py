"""The headings under which `--help` lists the options, in order."""

SECTIONS = (
    COMMON := "Most often needed",
    PUBLISHING := "For the published folder",
    TIES := "Ties and other orders",
    REPORT := "More in the report",
    FOR_RULES := "For particular rules",
    SEATS := "Empty seats and tied winners",
    VOTERS := "Voters",
    CANDIDATES := "Candidates",
    IRREGULAR := "Irregular marks",
    MISREAD := "If inspect shows a misreading",
)
