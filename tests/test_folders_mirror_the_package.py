"""The folders of tests mirror those of the package."""

from tests.support.command import ROOT

TESTS, PACKAGE = ROOT / "tests", ROOT / "plurality_veto_cli"
NOT_MIRRORED = {"api", "cases", "stored", "support", "windows"}


def test_each_folder_of_tests_has_a_package_of_the_same_path():
    folders = {file.parent.relative_to(TESTS) for file in TESTS.glob("*/**/*.py")}
    mirrored = [folder for folder in sorted(folders) if folder.parts[0] not in NOT_MIRRORED]
    assert mirrored
    assert [folder for folder in mirrored if not (PACKAGE / folder).is_dir()] == []
