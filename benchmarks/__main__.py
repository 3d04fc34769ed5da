"""Runs the named parts, or all of them. Exits 1 if a target is missed or a peer disagrees."""

import platform
import sys

from benchmarks import growth, peers, simulations, targets, workspace

PARTS = {
    "targets": targets.plain,
    "start": targets.start_up,
    "formats": targets.other_formats,
    "real": targets.real_files,
    "questions": targets.questions,
    "names": targets.long_lists,
    "contests": targets.many_contests,
    "audits": simulations.audits,
    "burial": simulations.burial,
    "peers": peers.run,
    "growth": growth.run,
}


def main() -> int:
    wanted = sys.argv[1:] or list(PARTS)
    if not set(wanted) <= set(PARTS):
        sys.exit(f"usage: make bench [BENCH='{' '.join(PARTS)}']")
    workspace.install(with_peers="peers" in wanted)
    print(f"Python {platform.python_version()}, {platform.system()}, {platform.machine()}")
    held = [PARTS[part]() for part in wanted]
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
