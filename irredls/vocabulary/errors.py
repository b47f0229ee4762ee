"""The errors whose message is meant for the user."""


class InputError(ValueError):
    """A request that cannot be met. The message is one line and names the cause."""


class TooLargeError(InputError):
    """A job past a size limit, which `force` overrides."""


class CheckError(Exception):
    """A saved table is wrong. The message is one line and names the state."""


class SolutionError(RuntimeError):
    """A calculation has not converged, or its result has failed its check."""


FAILED_CHECK = "the solution fails its check against the Hamiltonian; please report these values"


class Remark(str):
    """A note that states a source or a convention. Every other note is a warning."""


class DataRemark(Remark):
    """A remark that CSV and JSON need, and that a printed table has in its headings."""


def unreadable(error: OSError) -> OSError:
    """Bad input, which released programs may also catch as the system's error."""
    kind: type[OSError] = type(type(error).__name__, (type(error), InputError), {})
    return kind(error.errno, error.strerror, error.filename)


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."


def quoted(text: str) -> str:
    """Users' text as a message shows it: short, and on one line."""
    return repr(shortened(text))
