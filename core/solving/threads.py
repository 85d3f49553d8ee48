"""Work that is cut into short slices, and run on several threads until the limits end it."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

from core.solving.limits import Limits


def run_sliced(work: Callable[[int], Iterable[object]], limits: Limits, done: Callable[[], bool]) -> None:
    """Step through `work(thread number)` on every thread until it ends, `done()` holds or a limit is reached.

    A failure on one thread ends the others after their current slice, and is raised here.
    """
    failed = threading.Event()

    def run(number: int) -> None:
        try:
            for _ in work(number):
                if failed.is_set() or done() or limits.reached():
                    return
        except BaseException:
            failed.set()
            raise

    with ThreadPoolExecutor(max(1, limits.threads - 1)) as pool:
        others = [pool.submit(run, number) for number in range(1, limits.threads)]
        run(0)
        for other in others:
            other.result()
