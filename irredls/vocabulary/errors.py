"""The errors whose message is meant for the user."""


class InputError(ValueError):
    """A request that cannot be met. The message is one line and names the cause."""


class TooLargeError(InputError):
    """A job past a size limit, which `force` overrides."""


class CheckError(Exception):
    """A saved table is wrong. The message is one line and names the state."""


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."


def quoted(text: str) -> str:
    """Users' text as a message shows it: short, and on one line."""
    return repr(shortened(text))
