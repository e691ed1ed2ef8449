"""The command line: a file for each command. It may import anything, but late, for --help."""

import gc
import sys


def main() -> None:
    from stormroute.clashes import ClashError, refuse_clashes
    from stormroute.cli.streams import prepare_output

    prepare_output()
    gc.set_threshold(100_000)  # At the default of 700, collecting takes a tenth of the start.
    try:
        refuse_clashes()
    except ClashError as error:
        sys.exit(str(error))
    from stormroute.cli.app import launch

    launch()
