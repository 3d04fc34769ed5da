"""For `make mutants`: takes each check out of a copy of the checkers in turn. Some test must fail.

An argument picks one of the folders below.
"""

import ast
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
# Those most likely to fail come first.
TESTS = {
    "checker": [
        "tests/checker/test_words_of_each_refusal.py",
        "tests/rules/engine/test_breakdown.py",
        "tests/rules/test_places.py",
        "tests/rules/engine/test_dead_heat.py",
        "tests/api/test_verify_with_a_profile.py",
        "tests/reading/voters/roll",
        "tests/checker",
        "tests/cli/commands/test_verify.py",
        "tests/analysis/test_margin.py",
    ],
    "publish/checking": [
        "tests/publish/checking/test_forgeries.py",
        "tests/publish/checking/test_honest_folders.py",
        "tests/publish/test_editions.py",
    ],
}


def is_check(node):
    if isinstance(node, ast.Raise):
        return ast.unparse(node).startswith("raise FalseClaim")
    if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)):
        return False
    return ast.unparse(node.value.func).split(".")[-1] in (
        "require",
        "_require",
        "expect",
        "finish",
    )


def passes(copy, folder):
    command = [sys.executable, "-B", "-m", "pytest", "--exitfirst", "--quiet"]
    for tests in TESTS[folder]:
        status = subprocess.run([*command, tests], cwd=copy, capture_output=True).returncode
        if status > 1:
            sys.exit(f"pytest could not run {tests}.")
        if status:
            return False
    return True


def main(copy, folder):
    for part in ("plurality_veto_cli", "tests", "sample_ballots"):
        shutil.copytree(ROOT / part, copy / part)
    shutil.copy(ROOT / "pyproject.toml", copy)
    if not passes(copy, folder):
        sys.exit("The tests fail with nothing taken out.")
    missed = tried = 0
    for file in sorted(copy.glob(f"plurality_veto_cli/{folder}/**/*.py")):
        source = file.read_text("utf-8")
        for check in filter(is_check, ast.walk(ast.parse(source))):
            lines = source.split("\n")
            lines[check.lineno - 1 : check.end_lineno] = [" " * check.col_offset + "pass"]
            file.write_text("\n".join(lines), "utf-8")
            tried += 1
            if passes(copy, folder):
                missed += 1
                print(f"No test needs {file.relative_to(copy)} line {check.lineno}", flush=True)
        file.write_text(source, "utf-8")
    print(f"A test fails without {tried - missed} of the {tried} checks.")
    return bool(missed)


if __name__ == "__main__":
    failed = False
    for chosen in sys.argv[1:] or TESTS:
        with tempfile.TemporaryDirectory() as temporary:
            failed |= main(Path(temporary), chosen)
    sys.exit(failed)
