"""Progress, stops and Ctrl-C. Each run here would last for ever unless it were stopped."""

import itertools
import math
import signal
import threading
import types

import pytest

import flowbound
from flowbound import _watch, check, solve


@pytest.fixture(autouse=True)
def heeding_ctrl_c():
    """A shell starts its background jobs with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def press_ctrl_c(_):
    signal.raise_signal(signal.SIGINT)


def test_progress_comes_in_order_on_the_calling_thread(hard):
    seen, threads = [], set()

    def note(progress):
        seen.append(progress)
        threads.add(threading.current_thread())

    result = solve(hard, iterations=2, threads=1, progress=note)
    assert threads == {threading.current_thread()}
    values = [it.value for it in seen]
    assert values == sorted(values, reverse=True)
    assert (seen[-1].value, seen[-1].lower_bound) == (result.value, result.lower_bound)


def test_a_callback_that_falls_behind_skips_to_the_newest_report(monkeypatch):
    clock = itertools.count(step=0.2)
    monkeypatch.setattr(_watch, "time", types.SimpleNamespace(monotonic=lambda: next(clock)))
    assert list(_watch._in_time(range(100))) == [0, 1, 99]


def test_an_exception_in_the_callback_stops_the_run_and_reaches_the_caller(hard):
    with pytest.raises(ZeroDivisionError):
        solve(hard, time_limit=math.inf, progress=lambda _: 1 / 0)


def test_another_thread_goes_on_and_can_stop_the_run(hard):
    started, stop = threading.Event(), threading.Event()
    threading.Thread(target=lambda: started.wait() and stop.set(), daemon=True).start()
    result = solve(hard, time_limit=math.inf, progress=lambda _: started.set(), stop=stop)
    assert (result.stopped_by, check(hard, result)) == ("interrupt", [])


@pytest.mark.parametrize("method", ["auto", "exact", "milp", "lr-sp"])
def test_ctrl_c_returns_the_best_result(request, hard, method):
    timer = threading.Timer(0.5, press_ctrl_c, [None])
    request.addfinalizer(timer.cancel)
    timer.start()
    with pytest.warns(flowbound.FlowboundWarning, match="interrupted"):
        result = solve(hard, method=method, time_limit=math.inf)
    assert (result.stopped_by, check(hard, result)) == ("interrupt", [])


def test_ctrl_c_can_be_raised_with_the_result(hard):
    with pytest.raises(KeyboardInterrupt) as interrupt:
        solve(hard, time_limit=math.inf, progress=press_ctrl_c, on_interrupt="raise")
    assert check(hard, interrupt.value.result) == []


def test_ctrl_c_keeps_the_finished_runs_of_a_study(shop, hard):
    options = {"time_limit": math.inf, "threads": 1, "progress": press_ctrl_c}
    with pytest.warns(flowbound.FlowboundWarning, match="interrupted"):
        study = flowbound.compare({"easy": shop, "hard": hard}, "exact", **options)
    assert (study.runs["instance"], study.missing) == (["easy"], 1)


@pytest.mark.parametrize(
    "run",
    [
        "flowbound.solve(shop, method='milp', time_limit=0.5)",
        "threading.Thread(target=forever, daemon=True).start(); time.sleep(0.5)",
    ],
)
def test_the_interpreter_ends_cleanly_while_highs_is_at_work(python, run):
    setup = "import threading, time, flowbound; shop = flowbound.generate(30, [3, 3, 3])"
    forever = "forever = lambda: flowbound.solve(shop, method='milp', time_limit=1e9)"
    assert python("-c", f"{setup}; {forever}; {run}; raise SystemExit(7)", code=7).stderr == ""
