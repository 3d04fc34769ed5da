"""Worst-case distortion by the linear program in the paper's appendix."""

from itertools import permutations, product

import highspy
import numpy as np


def distortion(election, lottery, peers=False):
    """None if unbounded. Only preferences that a ballot states are constraints."""
    voters, names = election.counted, election.names
    d = {pair: index for index, pair in enumerate(product(voters, names))}
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("presolve", "off")
    program.setOptionValue("threads", 1)  # as in the program: a process has one such setting
    program.addVars(len(d), np.zeros(len(d)), np.full(len(d), highspy.kHighsInf))

    def at_most(limit, plus, minus=()):
        columns = np.array([d[pair] for pair in (*plus, *minus)], np.int32)
        signs = np.array([1.0] * len(plus) + [-1.0] * len(minus))
        program.addRow(-highspy.kHighsInf, limit, len(columns), columns, signs)

    for (v, u), (c, b) in product(permutations(voters, 2), permutations(names, 2)):
        at_most(0, [(v, c)], [(u, c), (u, b), (v, b)])
    for v, (c, b) in product(voters, permutations(names, 2)):
        if election.place(v, c) < len(names) and election.place(v, c) <= election.place(v, b):
            at_most(0, [(v, c)], [(v, b)])
    for v in voters if peers else ():
        at_most(0, [(v, election.ballots[v - 1][0][0])])
    for (_, c), index in d.items():
        program.changeColCost(index, -float(lottery.get(c, 0)))

    worst, last = 1.0, np.array([program.getNumRow()], np.int32)
    for best in names:
        at_most(1, [(v, best) for v in voters])
        program.clearSolver()
        program.run()
        if program.getModelStatus() == highspy.HighsModelStatus.kUnbounded:
            return None
        assert program.getModelStatus() == highspy.HighsModelStatus.kOptimal
        worst = max(worst, -program.getObjectiveValue())
        program.deleteRows(1, last)
    return worst
