"""The manifests of a Dominion export: its lists of contests, candidates, precincts and so on."""

from typing import TypeVar

import msgspec
from msgspec import Struct

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.files import Bundle, Source
from plurality_veto_cli.reading.sources.text import Text, encoding_of_bom

FORMAT_IN_WORDS = "a Dominion export"


# Only the fields named here are read, and each must have its type.
class ListedContest(Struct):
    """An entry of ContestManifest.json."""

    Id: int | str
    Description: str
    NumOfRanks: int | None = None
    VoteFor: int | None = None


class ListedCandidate(Struct):
    """An entry of CandidateManifest.json."""

    Id: int | str
    ContestId: int | str
    Description: str | None = None


class ListedName(Struct):
    """An entry for a precinct, a portion of one, or an outstack condition."""

    Id: int | str
    Description: int | str | None
    PrecinctId: int | str | None = None


_Entry = TypeVar("_Entry", ListedContest, ListedCandidate, ListedName)


def read_manifest(export: Bundle, stem: str, kind: type[_Entry], encoding: str) -> list[_Entry]:
    """Return the entries of one manifest, such as "Contest". Refuse one that is missing or bad."""
    names = export.named(rf"{stem}Manifest\.json")
    if len(set(map(export.hash_of, names))) != 1:  # each part of an export may bring a copy
        raise Fault(f"an export has one {stem}Manifest.json, and this has {len(names)}.")

    def parse() -> list[_Entry]:
        with export.member(names[0]) as source:
            content = strict_json.load(decode_member(source, encoding))
        if not isinstance(content, dict) or not isinstance(content.get("List"), list):
            raise InputError(f'{source.label}: a manifest has a "List" of entries. This has none.')
        entries = []
        for number, entry in enumerate(content["List"], 1):
            try:
                entries.append(msgspec.convert(entry, kind, strict=False))  # "3" may be 3
            except (msgspec.ValidationError, UnicodeError) as error:
                raise wrong_shape(error).at(f"{source.label} entry {number}") from None
        return entries

    return export.memo.get_or_compute(f"{stem} in {encoding}", parse)


def read_optional_manifest(export: Bundle, stem: str, encoding: str) -> list[ListedName]:
    """Return the entries of a manifest of names, such as "Precinct"; none if it is missing."""
    if not export.named(rf"{stem}Manifest\.json"):
        return []
    return read_manifest(export, stem, ListedName, encoding)


def decode_member(source: Source, encoding: str) -> Text:
    """Return one of an export's files as text. Its own byte-order mark overrides `encoding`."""
    return Text(source, encoding_of_bom(source.rewound().read(4)) or encoding)


def wrong_shape(error: Exception, field: str = "") -> Fault:
    """Return the fault for a value of the wrong type. The decoder's words say where and which."""
    within = f"in {field}: " if field else ""
    return Fault(f"this is not shaped like {FORMAT_IN_WORDS} ({within}{error}).")
