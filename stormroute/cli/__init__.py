"""The command line: a file for each command. Heavy imports wait until a command runs."""

import sys


def main() -> None:
    from stormroute.clashes import ClashError, refuse_clashes

    try:
        refuse_clashes()
    except ClashError as error:
        sys.exit(str(error))
    from stormroute.cli.app import launch

    launch()
