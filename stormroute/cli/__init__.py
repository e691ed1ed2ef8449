"""The command line: a file for each command. It may import anything, but late, for --help."""

import sys


def main() -> None:
    from stormroute.clashes import ClashError, refuse_clashes

    try:
        refuse_clashes()
    except ClashError as error:
        sys.exit(str(error))
    from stormroute.cli.app import launch

    launch()
