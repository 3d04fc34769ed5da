"""A result holds only the hash and size of its roll, so the observer must bring the roll."""

from plurality_veto_cli.checker.claims import Fields, require
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import Options, Roll
from plurality_veto_cli.reading.sources.files import File


def recorded_roll(
    options: Fields, given: File | None, announced: Options | None, label: str
) -> Roll | None:
    """`given` is `--roll`. Without it, the election file's is used."""
    if "roll" not in options:
        require(given is None, "options.roll: the result was counted with no roll.")
        return None
    is_a_roll = options.take("roll", dict).keys() == {"sha256", "size"}
    require(is_a_roll, "options.roll: this is not a roll's hash and size.")
    file = given or (announced.roll if announced else None)
    if file is None:
        raise InputError(f"{label}: this was counted with a roll. Give that too, with --roll FILE.")
    from plurality_veto_cli.reading.voters.roll import read_roll

    roll = read_roll(file)
    options.expect("roll", roll.recorded)
    return roll
