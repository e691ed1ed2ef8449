"""The two ways in which a command fails, and the warning that lets it go on."""


class InputError(ValueError):
    """A file or an argument is wrong. The command exits with 2."""


class RunError(RuntimeError):
    """The input was good, but the run could not be finished. The command exits with 1."""


class InputWarning(UserWarning):
    """A file was read, but something in it deserves a look."""
