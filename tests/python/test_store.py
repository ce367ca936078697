"""The store: marks, questions, conflicts, certificates, forgetting, and long calls."""

import dataclasses
import os
import random
import signal
import threading
import time
from fractions import Fraction

import pytest

import clpq


@pytest.fixture
def store():
    return clpq.Store()


def endless_search(store):
    """Tells a market-splitting problem, and returns the arguments of a bb_inf that takes years."""
    rng = random.Random(1)
    xs = store.new_vars(90)
    errors = store.new_vars(10)
    assert store.tell([each >= 0, each <= 1] for each in xs)
    for error in errors:
        weights = [rng.randrange(100) for _ in xs]
        gap = sum(w * each for w, each in zip(weights, xs)) - sum(weights) // 2
        assert store.tell(gap <= error, -gap <= error)
    return xs, sum(errors)


def test_tell_is_all_or_nothing(store):
    x, y = store.new_vars("x y")
    assert store.tell(x + y <= 10, [x >= 4])
    assert not store.tell(y >= 6, y >= 7)
    assert store.value(y) is None and store.entailed(y <= 6) and store.entailed_any([x < 5, y < 6])
    assert store.tell(y >= 6) and {each.name for each in store.newly_ground()} == {"x", "y"}
    assert store.value(x) == 4


def test_marks_and_trials(store):
    x = store.new_var("x")
    start = store.mark()
    later = store.new_var("later")
    assert store.tell(x >= 1)
    inner = store.mark()
    with pytest.raises(KeyError), store.trial():
        assert store.tell(x == 2)
        raise KeyError
    assert store.value(x) is None and store.residuate(start) == [x >= 1]
    store.undo(start)
    with pytest.raises(clpq.StaleMark):
        store.undo(inner)
    with pytest.raises(clpq.StaleMark):
        clpq.Store().undo(start)
    fresh = store.new_var("fresh")
    with pytest.raises(clpq.UnknownVariable, match="later was undone"):
        store.tell(later >= 0)
    del later, inner
    assert store.tell(fresh == 1) and store.newly_ground()[0] is fresh
    with pytest.raises(clpq.UnknownVariable, match="x is not of this store"):
        store.tell(clpq.Var("x") >= 0)


def test_answers(store):
    x, y, z = store.new_vars("x y z")
    assert store.tell(x < z, z < y, y <= Fraction(7, 2), x >= 0)
    assert str(store.dump([x, y])) == "[x >= 0, x - y < 0, y <= 7/2]"
    assert str(store.dump([y], clpq.variables("a"))) == "[a > 0, a <= 7/2]"
    assert store.sup(y, [y]) == clpq.Optimum("attained", Fraction(7, 2), (Fraction(7, 2),))
    assert store.inf(y).kind == "approached" and not store.minimize(y)
    assert store.bb_inf([x, z, y], -x) == clpq.Optimum("attained", -1, (1, 2, 3))
    a, b = store.sample([x, y])
    assert 0 <= a < b
    assert store.tell(x * y == 7) and store.has_waiting() and store.maximize(y) and store.value(x) == 2
    assert str(store.simplify(x * z)) == "2*z"
    with pytest.raises(clpq.GroundTarget):
        store.dump([x])


def test_conflicts_and_certificates(store):
    x, y = store.new_vars("x y")
    told = {"wood": x + y <= 4, ("any", 1): y >= 1, 7: x >= 0}
    for label, constraint in told.items():
        assert store.tell(constraint, label=label)
    assert not store.tell(x >= 4, label="order")
    assert store.minimal_conflict() == ["wood", ("any", 1), "order"]
    proof = store.certify_sup(2 * x)
    assert proof.value == 6 and {each.label: each.multiplier for each in proof.sum} == {"wood": 2, ("any", 1): -2}
    for each in (proof, store.certify_entailed(x <= 3), store.certify_entailed(x <= 2), store.certify_inf(y)):
        assert clpq.verify(each, told.values())
    assert clpq.verify(store.certify_tell(x >= 4), [*told.values(), x >= 4])
    assert not clpq.verify(dataclasses.replace(proof, value=5), told.values())
    assert [each.claim for each in clpq.certify_rows(told.values(), [x <= 3, x <= 2])] == ["entailed", "not_entailed"]
    assert clpq.unsat_core([x >= 1, y >= 0, x <= 0]) == [0, 2] and clpq.irredundant([x >= 0, x >= 1]) == [1]


def test_dropped_variables_and_marks_are_forgotten(store):
    latest = store.new_var()
    assert store.tell(latest >= 0)
    for _ in range(50_000):
        with store.trial():
            assert store.tell(latest == 10**6)
        previous, latest = latest, store.new_var()
        assert store.tell(latest == previous + 1, latest >= 0)
    with clpq.Statistics() as statistics:
        assert store.dump([latest]) == [latest >= 50_000]
    assert statistics.counters["work"] < 50_000


def test_statistics_and_limits(store):
    xs = store.new_vars(3)
    with clpq.Statistics(trace=True) as statistics:
        assert store.tell(sum(xs) >= 1)
        clpq.Polyhedron.from_generators([(0, 0)]).join(clpq.Polyhedron.from_generators([(1, 1)]))
    assert store.tell(xs[0] >= 0)
    assert statistics.counters["tells"] == 1 and statistics.choices[0].startswith("generator_joins: ")
    with clpq.Limits(number_bits=100), pytest.raises(clpq.LimitExceeded):
        store.tell(xs[0] == clpq.Expr(3) ** 200)
    assert store.tell(xs[0] == clpq.Expr(3) ** 200)


def test_a_timeout_leaves_the_store_as_it_was(store):
    xs, cost = endless_search(store)
    with pytest.raises(TimeoutError):
        store.bb_inf(xs, cost, timeout=0.05)
    assert store.inf(cost).value == 0


def test_ctrl_c_stops_a_call(store):
    arguments = endless_search(store)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        store.bb_inf(*arguments, timeout=60)


def test_a_second_thread_runs_and_is_refused(store):
    xs, cost = endless_search(store)
    spare = store.new_vars(100)

    def search():
        with pytest.raises(clpq.DeadlineExceeded):
            store.bb_inf(xs, cost, timeout=1)

    worker = threading.Thread(target=search)
    worker.start()
    with pytest.raises(clpq.StoreBusy):
        while worker.is_alive():
            time.sleep(0.01)
            store.value(xs[0])
    del spare
    worker.join()
    assert store.tell(xs[0] == 1)
