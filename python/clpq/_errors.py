"""What clpq raises, beside TypeError. A call that raises has changed nothing."""


class Error(Exception):
    """The base of clpq's own errors. Inconsistency is never an error."""


class UsageError(Error, ValueError):
    """The caller broke a precondition."""


class StaleMark(UsageError):
    """A mark that was undone, or that belongs to another store."""


class UnknownVariable(UsageError):
    """A variable that was undone, or that is not the store's or the polyhedron's."""


class RepeatedTarget(UsageError):
    """A list of targets or dimensions names a variable twice."""


class GroundTarget(UsageError):
    """A target of dump has a value already."""


class DimensionMismatch(UsageError):
    """Lists or polyhedra that must have the same length or dimension do not."""


class NotLinear(UsageError):
    """A nonlinear expression, or a disequation, where the call cannot take one."""


class BadNumber(UsageError):
    """Text or a float that stands for no rational number."""


class BadFile(UsageError):
    """A file that breaks its format. The message reads "name:line: cause"."""


class DivisionByZero(Error, ZeroDivisionError):
    """A division by the number zero."""


class LimitExceeded(Error):
    """A size passed one of the Limits."""


class DeadlineExceeded(Error, TimeoutError):
    """A call took longer than its timeout."""


class StoreBusy(Error, RuntimeError):
    """Another thread, or a signal handler, called a store that was in use."""
