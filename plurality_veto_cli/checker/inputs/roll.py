"""Checking the observer's copy of the roll against the hash and size that a result holds."""

from typing import Any

from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, expect, require
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.side_tables import SideTable
from plurality_veto_cli.reading.sources.files import File


def roll_to_check(
    options: ClaimedFields, given: File | None, announced: Options | None, label: str
) -> File | None:
    """Return `--roll`, or else the election file's roll, if the result was counted with one."""
    if "roll" not in options:
        require(given is None, "options.roll: the result was counted with no roll.")
        return None
    is_a_roll = options.take("roll", dict).keys() == {"sha256", "size"}
    require(is_a_roll, "options.roll: this is not a roll's hash and size.")
    file = given or (announced.roll if announced else None)
    if file is None:
        raise InputError(f"{label}: this was counted with a roll. Give that too, with --roll FILE.")
    return file


def recorded_roll(
    file: File | None, recorded: Any, reading: ReadOptions, table: SideTable | None = None
) -> Roll | None:
    """Read the roll under the recorded options. It must have the `recorded` hash and size.

    `table` is its file, if that has been read already.
    """
    if file is None:
        try:
            reading.refuse_flags_that_need_a_roll()
        except InputError:
            raise FalseClaim(
                "options: they name a column of a roll, and there is no roll."
            ) from None
        return None
    from plurality_veto_cli.reading.voters.roll.file import open_roll
    from plurality_veto_cli.reading.voters.roll.reader import read_roll

    table = table or open_roll(file)
    claimed = recorded.get("sha256") if isinstance(recorded, dict) else None
    require(
        claimed == table.sha256,
        f"options.roll: {table.label} is not the roll that was used, as its SHA-256 differs. Even "
        "saving a file again can change that.",
    )
    try:
        roll = read_roll(file, reading, table)
    except InputError as error:
        raise FalseClaim(f"options: the roll cannot be read as recorded. {error}") from None
    expect("options.roll", recorded, roll.recorded)
    return roll
