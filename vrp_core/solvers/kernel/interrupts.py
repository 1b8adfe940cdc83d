"""Ctrl-C as a request that a search can honour between two of its steps, or as a plain end."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def stop_on_ctrl_c(answer: Callable[[], None] = lambda: None) -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event and calls `answer`. A second one interrupts as usual."""
    requested = threading.Event()
    usual = signal.getsignal(signal.SIGINT)
    if not _is_main_thread() or not callable(usual):
        yield requested
        return

    def request(*_: object) -> None:
        requested.set()
        signal.signal(signal.SIGINT, usual)
        answer()

    signal.signal(signal.SIGINT, request)
    try:
        yield requested
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def plain_interrupts() -> Iterator[None]:
    """A Ctrl-C inside comes out as a KeyboardInterrupt, wherever it lands.

    Left alone, one that lands in the import of a C library comes out as some other error, and one
    in a callback of the compiler is printed and then ignored.
    """
    pressed = threading.Event()
    usual, usual_hook = signal.getsignal(signal.SIGINT), sys.unraisablehook
    if not _is_main_thread() or not callable(usual):
        yield
        return

    def note(*arguments: Any) -> None:
        pressed.set()
        usual(*arguments)

    def press_again(lost: Any) -> None:
        if issubclass(lost.exc_type, KeyboardInterrupt):
            threading.Timer(0.05, _thread.interrupt_main).start()
        elif not pressed.is_set():  # afterwards, half-made objects fail as they are dropped
            usual_hook(lost)

    signal.signal(signal.SIGINT, note)
    sys.unraisablehook = press_again
    try:
        yield
    except Exception:
        if pressed.is_set():
            raise KeyboardInterrupt from None
        raise
    finally:
        signal.signal(signal.SIGINT, usual)
        if not pressed.is_set():
            sys.unraisablehook = usual_hook


def _is_main_thread() -> bool:
    """No other gets signals."""
    return threading.current_thread() is threading.main_thread()
