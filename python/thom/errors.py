"""Why a query has no answer."""


class Error(Exception):
    """The base of all of thom's errors."""


class InputError(Error, ValueError):
    """The formula or an option is not valid."""


class Timeout(Error, TimeoutError):
    """The time limit was reached."""


class OutOfMemory(Error, MemoryError):
    """The memory limit was reached."""


class Fault(Error):
    """The process that ran the query died, or thom has a bug."""


# In the order of the library's Error::Cause.
BY_CAUSE = (InputError, InputError, Timeout, OutOfMemory, Error, Fault)
