"""The flows that bound a lottery's distortion, against the paper's Figure 2 and Theorem 3."""

from fractions import Fraction as F

import pytest

from plurality_veto_cli import read
from plurality_veto_cli.analysis.flow import InvalidFlow, PreferenceEdge, SidewaysEdges, check_flow
from tests.support.command import PAPER, SAMPLES, said, verified
from tests.support.elections import any_ties, elections

W, BEST = {0: F(2, 3), 1: F(1, 3)}, 3


def down(voter, better, worse, amount):
    return PreferenceEdge(voter - 1, better - 1, worse - 1, F(amount))


def across(sender, receiver, candidate, amount):
    return SidewaysEdges([sender - 1], [receiver - 1], candidate - 1, F(amount))


FIGURE_2 = [
    *(down(1, 1, 2, "2/3"), down(1, 2, 3, "7/6"), down(1, 3, 4, "7/6")),
    *(down(2, 1, 3, "5/3"), down(2, 3, 4, "5/3")),
    *(down(3, 2, 3, "5/6"), down(3, 3, 4, "7/6"), down(4, 1, 3, "1/3")),
    *(across(2, 1, 2, "1/6"), across(2, 3, 2, "1/6"), across(3, 2, 1, "2/3")),
    *(across(4, 2, 1, "1/3"), across(4, 3, 2, "1/3"), across(4, 3, 3, "1/3")),
]


def test_the_flow_of_figure_2_has_the_papers_costs():
    assert check_flow(read(PAPER), W, BEST, FIGURE_2) == ([F(4, 3), 3, F(8, 3), 1], 0)


@pytest.mark.parametrize("missing", range(len(FIGURE_2)))
def test_without_any_one_edge_it_is_no_flow(missing):
    with pytest.raises(InvalidFlow, match="not conserved"):
        check_flow(read(PAPER), W, BEST, FIGURE_2[:missing] + FIGURE_2[missing + 1 :])


@pytest.mark.parametrize(
    ("edges", "problem"),
    [
        ([down(1, 1, 2, 1), down(1, 2, 1, 1)], "against the voter's ranking"),
        ([across(1, 2, 1, 1), across(1, 2, 1, -1)], "negative"),
    ],
)
def test_edges_must_exist_and_run_forwards(edges, problem):
    with pytest.raises(InvalidFlow, match=problem):
        check_flow(read(PAPER), W, BEST, FIGURE_2 + edges)


@pytest.mark.parametrize("complete", [True, False])
def test_every_flow_of_theorem_3_costs_at_most_3(complete):
    for election, rng in elections(20, 100, complete=complete):
        k, best = rng.randrange(len(election.counted)), rng.choice(election.names)
        flags = ["--rule", "k-round", "--rounds", k, "--flow", best, *any_ties(rng, election)[0]]
        flow = verified(election.file(), *flags)["flow"]
        costs = [F(cost) for cost in flow["voter_costs"] if cost]
        assert len(costs) == len(election.counted)
        assert max(costs) == F(flow["cost"]) <= 3


def test_a_large_flow_groups_its_voters():
    flags = ["--rule", "random-dictatorship", "--flow", "Elm"]
    assert "Cost Voters 3.0 3,000" in said("tabulate", SAMPLES / "ward.blt", *flags)
