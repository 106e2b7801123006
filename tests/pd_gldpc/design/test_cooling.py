"""Annealing must cool: a chain roams at first, and ends at rest near the best that it has seen."""

import numpy as np

import pd_gldpc as pg
from pd_gldpc.design import cooling


def test_a_chain_loses_much_at_first_and_hardly_anything_at_the_end(monkeypatch):
    scores, next_state = [], cooling._next_state

    def watched(*arguments):
        state = next_state(*arguments)
        current, _ = state.chains[0].scores
        scores.append(current)
        return state

    monkeypatch.setattr(cooling, "_next_state", watched)
    pg.anneal((4, 8), steps=10_000)
    losses = np.maximum(-np.diff(scores), 0)
    assert len(scores) == 100 and losses[:30].sum() > 5 * losses[-30:].sum()
