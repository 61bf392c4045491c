import threading
import warnings
from pathlib import Path

from kinetics.runtime.quiet import without_warnings


def test_only_the_quiet_thread_loses_its_warnings_however_two_overlap():
    entered, leave = threading.Event(), threading.Event()

    def other():
        with without_warnings():
            entered.set()
            leave.wait()
            warnings.warn("other thread", RuntimeWarning, stacklevel=1)

    with warnings.catch_warnings(record=True, action="always") as seen:
        thread = threading.Thread(target=other)
        with without_warnings():
            thread.start()
            entered.wait()
            warnings.warn("this thread", stacklevel=1)
        warnings.warn("meanwhile", stacklevel=1)
        leave.set()
        thread.join()
        warnings.warn("afterwards", stacklevel=1)
    assert [str(each.message) for each in seen] == ["meanwhile", "afterwards"]


def test_no_source_swaps_the_filters_of_the_whole_process():
    root = Path(__file__).parents[3]
    files = (
        file for top in ("app", "scenarios", "kinetics") for file in (root / top).rglob("*.py")
    )
    assert [file for file in files if b"catch_warnings(" in file.read_bytes()] == []
