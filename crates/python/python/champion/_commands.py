"""The commands that the wheel installs."""

import signal
import sys

from . import _native


def _arguments(name: str) -> list[str]:
    # Python's handler only sets a flag that the command would never see.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return [name, *sys.argv[1:]]


def champion() -> int:
    return _native.champion_command(_arguments("champion"))


def champion_check() -> int:
    return _native.champion_check_command(_arguments("champion-check"))
