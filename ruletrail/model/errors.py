"""The errors that a user can cause. Each message names the thing and the cause."""


class RuletrailError(Exception):
    """Base of every error that ruletrail raises on purpose."""


class InputError(RuletrailError):
    """A file cannot be read, or is not what it was given as."""


class NoTextError(InputError):
    """A file was read, and holds no text."""


class NotFoundError(RuletrailError):
    """The library holds no such rule, provision, filing or correction."""


class UsageError(RuletrailError):
    """The call is wrong or ambiguous, whatever the files hold."""


class LibraryError(RuletrailError):
    """The library file cannot be opened or written."""
