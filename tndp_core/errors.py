"""The failures a user can act on. Each message names the cause and the remedy."""


class TndpError(Exception):
    """Base of every expected failure."""


class InputError(TndpError):
    """A file, layer, field or parameter cannot be used."""


class UnclearError(InputError):
    """A question about the data, which a parameter answers. `Settings.question` makes one."""

    def __init__(self, message: str, plain: str = "", setting: str = "") -> None:
        super().__init__(message)
        self.plain = plain or message
        """The question without the parameter's name, for a form that shows its control."""
        self.setting = setting
        self.choices: list[str] = []
        """The answers that there are, where the data decides that."""
        self.suggested: dict[str, object] = {}
        """The likeliest answer, as values of parameters."""


class InfeasibleError(TndpError):
    """No network meets the limits."""


class CancelledError(TndpError):
    """The user stopped the work before it had anything to return."""
