"""Work spread over processes, with results in order and memory that does not grow with the job."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import Any, TypeVar

from stbl.errors import SolverError

T = TypeVar("T")
R = TypeVar("R")

# Tasks in hand for each process: enough that one slow case does not leave the others idle.
_AHEAD = 16
# A forked worker starts with numpy already imported.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_work: Callable[[Any], Any]  # in a worker only


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(work: Callable[[Any], Any]) -> None:
    import multiprocessing
    import threading

    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


def _call(item: Any) -> Any:
    return _work(item)


def ordered_map(work: Callable[[T], R], items: Iterable[T], count: int, jobs: int | None) -> Generator[R, None, None]:
    """`count` is the number of items, and `jobs` that of processes: by default, one for each core."""
    jobs = min(jobs or cores(), count, 61)  # Windows allows no more
    if jobs <= 1:
        yield from map(work, items)
        return
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    context = multiprocessing.get_context(START_METHOD)
    pool, waiting = ProcessPoolExecutor(jobs, context, _start_worker, (work,)), iter(items)
    try:
        running = deque(pool.submit(_call, item) for item in islice(waiting, _AHEAD * jobs))
        while running:
            result = running.popleft().result()
            running.extend(pool.submit(_call, item) for item in islice(waiting, 1))
            yield result
    except BrokenProcessPool:
        raise SolverError("a worker process was killed, perhaps for want of memory; try --jobs 1") from None
    finally:
        pool.shutdown(cancel_futures=True)
