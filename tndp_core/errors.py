"""The failures a user can act on. Each message names the cause and the remedy."""


class TndpError(Exception):
    """Base of every expected failure."""


class InputError(TndpError):
    """A file, layer, field or parameter cannot be used."""


class InfeasibleError(TndpError):
    """No network meets the limits."""


class CancelledError(TndpError):
    """The user stopped the work before it had anything to return."""
