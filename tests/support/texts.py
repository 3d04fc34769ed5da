"""One election in every text format and layout."""

BALLOTS = ["Ash>Birch>Cedar", "Ash>Birch>Cedar", "Cedar>Ash", "Birch"]

_QUALTRICS = (
    "StartDate,ResponseId,RecipientEmail,Q1_1,Q1_2,Q1_3\n"
    "Start Date,Response ID,Recipient Email,Chair - Ash,Chair - Birch,Chair - Cedar\n"
    + ",".join(f'"{{""ImportId"":""{name}""}}"' for name in ("start", "id", "mail", 1, 2, 3))
    + "\n2026-03-09 09:04,R_1,a@example.org,1,2,3\n2026-03-09 09:05,R_2,b@example.org,1,2,3\n"
    "2026-03-09 09:06,R_3,c@example.org,2,-99,1\n2026-03-09 09:07,R_4,d@example.org,-99,1,-99\n"
)

TEXTS = {
    "ranks.csv": "Rank 1,Rank 2,Rank 3\nAsh,Birch,Cedar\nAsh,Birch,Cedar\nCedar,Ash,\nBirch,,\n",
    "counts.csv": "count,Rank 1,Rank 2,Rank 3\n2,Ash,Birch,Cedar\n1,Cedar,Ash,\n1,Birch,,\n",
    "bare.csv": "Ash,Birch,Cedar\nAsh,Birch,Cedar\nCedar,Ash\nBirch\n",
    "grid.csv": "id,Ash,Birch,Cedar\na,1,2,3\nb,1,2,3\nc,2,,1\nd,,1,\n",
    "cell.csv": "count,ranking\n2,Ash > Birch > Cedar\n1,Cedar > Ash\n1,Birch\n",
    "long.csv": "ballot_id,rank,choice\na,1,Ash\nb,1,Ash\na,3,Cedar\na,2,Birch\nb,2,Birch\n"
    "b,3,Cedar\nc,1,Cedar\nc,2,Ash\nc,3,$UNDERVOTE\nd,1,Birch\n",
    "google.csv": "Timestamp,Email Address,Chair [Ash],Chair [Birch],Chair [Cedar]\n"
    "3/9/2026 9:05,a@example.org,First choice,Second choice,Third choice\n"
    "3/9/2026 9:06,b@example.org,First choice,Second choice,Third choice\n"
    "3/9/2026 9:07,c@example.org,Second choice,,First choice\n"
    "3/9/2026 9:08,d@example.org,,First choice,\n",
    "google-ranks.csv": "Timestamp,Username,Chair [1st],Chair [2nd],Chair [3rd]\n"
    "3/9/2026 9:05,a@example.org,Ash,Birch,Cedar\n3/9/2026 9:06,b@example.org,Ash,Birch,Cedar\n"
    "3/9/2026 9:07,c@example.org,Cedar,Ash,\n3/9/2026 9:08,d@example.org,Birch,,\n",
    "microsoft.csv": "ID,Start time,Email,Name,Rank them\n"
    "1,3/9/26,a@example.org,,Ash;Birch;Cedar;\n"
    "2,3/9/26,b@example.org,,Ash;Birch;Cedar;\n3,3/9/26,c@example.org,,Cedar;Ash;\n"
    "4,3/9/26,d@example.org,,Birch;\n",
    "qualtrics.csv": _QUALTRICS,
    "monkey.csv": "Respondent ID,Collector ID,Email Address,Rank them,,\n,,,Ash,Birch,Cedar\n"
    "91,4,a@example.org,1,2,3\n92,4,b@example.org,1,2,3\n93,4,c@example.org,2,N/A,1\n"
    "94,4,d@example.org,,1,\n",
    "scottish.csv": '3,1,\n2,1,2,3,\n1,3,1,\n1,2,\n"Candidate 1","Ash","Party (P)",\n'
    '"Candidate 2","Birch","Independent",\n"Candidate 3","Cedar","Other",\n"Ward 1",\n',
    "v.blt": '3 1\n2 1 2 3 0\n1 3 1 0\n1 2 0\n0\n"Ash"\n"Birch"\n"Cedar"\n"Chair"\n',
    "v.yaml": "title: Chair\nballots:\n  - {ranking: [Ash, Birch, Cedar], count: 2}\n"
    "  - Cedar > Ash\n  - [Birch]\n",
    "v.soi": "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 4\n# NUMBER UNIQUE ORDERS: 3\n"
    "# ALTERNATIVE NAME 1: Ash\n# ALTERNATIVE NAME 2: Birch\n# ALTERNATIVE NAME 3: Cedar\n"
    "2: 1,2,3\n1: 3,1\n1: 2\n",
    "legacy.toc": "3\n1,Ash\n2,Birch\n3,Cedar\n4,4,3\n2,1,2,3\n1,3,1\n1,2,{1,3}\n",
    "v.cvotes": "# Chair\n#/Candidates: Ash ; Birch;Cedar\n#/Weight Allowed: true\n"
    "early, post || Ash > Birch > Cedar * 2 # two\nCedar>Ash ^1\nBirch > Ash = Cedar\n",
    "debian.txt": " Tally Sheet for the votes cast.\n   Option 1--->: Ash\n /  Option 2-->: Birch\n"
    " |/  Option 3->: Cedar\n ||/\nV: 123 \tkim\tKim\nV: 139 \tlee\tLee\nV: 2-1 \tmax\tMax\n"
    "V: 212 \tnoor\tNoor\n",
    "civs.csv": "Ash,Birch,Cedar\n1,2,3\n1,2,3\n2,No opinion,1\n3,1,3\n",
    "ticks.csv": "BallotID,"
    + ",".join(
        f"Choice_1_1:Chair:{rank}:Vote For 1:{name}:NON"
        for rank in "123"
        for name in ("Ash", "Birch", "Cedar")
    )
    + "\na,1,0,0,0,1,0,0,0,1\nb,1,0,0,0,1,0,0,0,1\nc,0,0,1,1,0,0,0,0,0\nd,0,1,0,0,0,0,0,0,0\n",
    "votekit.csv": "VoteKit RankProfile\nCandidates\n(Ash:ASH),(Birch:BIR),(Cedar:CED)\n"
    "Max Ranking Length\n3\nIncludes Voter Set\nFalse\n=,=,=,=\n"
    "Ranking_1,Ranking_2,Ranking_3,&,Weight,&\n{'ASH'},{'BIR'},{'CED'},&,2.0,&\n"
    "{'CED'},{'ASH'},,&,1.0,&\n{'BIR'},\"{'ASH', 'CED'}\",,&,1.0,&\n",
    "nextcloud.csv": "User ID,User display name,Timestamp,Chair (Ash),Chair (Birch),Chair (Cedar)\n"
    "a,A,2026-03-09,1,2,3\nb,B,2026-03-09,1,2,3\nc,C,2026-03-09,2,,1\nd,D,2026-03-09,,1,\n",
    "v.abif": '{"title": "Chair"}\n=A:[Ash]\n=B:[Birch]\n=C:[Cedar]\n'
    "2:A>B>C\n1:C/5>A/2 # two\n1:B\n",
}
JOINED = "Rank 1,Rank 2\nA,B\nB,C\nC,A\nA/B,C\nC,A/B\nB/C,\n" + "A,\n" * 8

TIES = "A,B,C,D\n1,1,2,\n1,2,2,\n,1,1,2\n2,,1,1\n1,2,3,4\n"
