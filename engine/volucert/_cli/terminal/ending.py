"""How a command ends. Status 1 is a verdict, so no kind of trouble may end in it."""

import contextlib
import sys
import traceback

import typer

from .streams import OutputLost

TROUBLE = 2
OUR_FAULT = 70
INTERRUPTED = 130


def run_to_the_end(app: typer.Typer) -> int:
    """The exit status."""
    try:
        status = _run(app)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        with contextlib.suppress(OutputLost):
            sys.stdout.flush()
        return _explain(error)
    return status


def _run(app: typer.Typer) -> int:
    try:
        app()
    except SystemExit as stop:
        # Typer ends in 1 after Ctrl-C or the end of input at a prompt.
        if isinstance(stop.__context__, typer.Abort):
            return INTERRUPTED
        return int(stop.code or 0)
    return 0


def _explain(error: Exception) -> int:
    from ..._ground.errors import InputError, cause_of, machine_trouble
    from ..._ground.messages import say
    from .console import remark, report

    if isinstance(error, InputError):
        report(error)
    elif isinstance(error, OutputLost):
        if not error.reader_left:
            remark(say("The output cannot be written: {reason}", reason=cause_of(error.cause)))
    elif isinstance(error, OSError):
        report(machine_trouble(error))
    elif isinstance(error, MemoryError):
        remark(say("The computer ran out of memory; close other programs, or give fewer records at once."))
    elif isinstance(error, UnicodeEncodeError):
        remark(
            say(
                "A name cannot be written in the encoding {encoding}; rename it, or set the system to UTF-8.",
                encoding=error.encoding,
            )
        )
    elif isinstance(error, ImportError):
        remark(say("A library cannot be loaded ({reason}); install Volucert again.", reason=str(error)))
    else:
        traceback.print_exception(error)
        remark(say("This is a fault of Volucert, not of your data. Please report it, with the lines above."))
        return OUR_FAULT
    return TROUBLE


def wait_for_enter() -> None:
    from ..._ground.messages import say
    from .console import remark

    remark(say("Press Enter to close this window."))
    with contextlib.suppress(EOFError, KeyboardInterrupt, OSError):
        input()
