"""The `flowfront` command, also as `python -m flowfront`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and returns its exit code."""
    # Python's handler would hold Ctrl-C back until the end. The solving commands set their own.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command_line(["flowfront", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
