"""What can go wrong."""

from ._messages import message_for


class Error(Exception):
    """A call could not do its work. Its text is fit to show a buyer.

    `code` is a stable name, and `cause` a technical one for a log.
    """

    def __init__(self, code: str, cause: str = "") -> None:
        super().__init__(code, cause)
        self.code = code
        self.cause = cause

    def __str__(self) -> str:
        return message_for(self.code)


class Refused(Error):
    """The server said no. `code` is its reason."""


class Outage(Error):
    """The server gave no usable answer. That says nothing about the key.

    `code` is `unreachable`, `untrusted_certificate` or `bad_request`.
    """
