"""A program that fails gets a note in its row, so that the rest of a long run is not lost."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .measure import Command, Mismatch

TIMED_OUT = 124


class Failure(Exception):
    """Why a program has no figures."""


def limited(command: Command, seconds: int) -> Command:
    return ["timeout", "--foreground", str(seconds), *command]


@contextmanager
def building() -> Iterator[None]:
    try:
        yield
    except subprocess.CalledProcessError as error:
        raise Failure("does not build") from error


@contextmanager
def running(seconds: int) -> Iterator[None]:
    """Turns the errors of commands that are `limited` to this time into a `Failure`."""
    try:
        yield
    except subprocess.CalledProcessError as error:
        print(error, file=sys.stderr)
        timed_out = error.returncode == TIMED_OUT
        raise Failure(f"over {seconds} s" if timed_out else f"exit code {error.returncode}") from error
    except Mismatch as error:
        print(error, file=sys.stderr)
        raise Failure("results differ") from error


def finish(failed: list[str]) -> None:
    if failed:
        sys.exit(f"failed, and left out of the mean and the worst: {', '.join(failed)}")
