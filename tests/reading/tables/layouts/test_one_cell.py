"""Tables with a whole ranking in one cell."""

import pytest

from tests.support.command import refused, understood, verified, write

RANKINGS = ["Ash>Oak>Elm", "Oak>Elm>Ash", "Elm>Ash>Oak"]


@pytest.mark.parametrize(
    "form", ['["{}", "{}", "{}"]', "['{}', '{}', '{}']", "{{{},{},{}}}", "{}\n{}\n{}"]
)
def test_a_cell_may_hold_a_list(form):
    cells = [form.format(*ranking.split(">")).replace('"', '""') for ranking in RANKINGS]
    file = write("v.csv", "id,ranking\n" + "".join(f'v{n},"{c}"\n' for n, c in enumerate(cells)))
    assert understood(file) == RANKINGS
    assert verified(file)["winners"] == ["Oak"]


def test_a_list_within_a_list_is_refused():
    file = write("v.csv", 'id,ranking\na,"[A,B]"\nb,"[[A,B],C]"\n')
    assert "line 3" in refused("tabulate", file)
