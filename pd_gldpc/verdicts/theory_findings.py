"""Sections II and III: the construction, its PEXIT analysis, and Theorem 1."""

from collections.abc import Iterator

import helpers as h
from helpers.study import paper
from helpers.study.results import Results
from pd_gldpc.verdicts.rules import Finding, claim, number


def one_column_alone(results: Results) -> Finding:
    """Whether the GC nodes of a lifting cover just the one column that was doped."""
    columns = results["evidence"]["bits under GC nodes"]
    return claim(
        "III-A",
        "one column can be doped alone",
        test="granularity 1",
        ours=f"GC nodes cover {columns:g} column",
        holds=columns == 1,
    )


def rate_of(name: str) -> Finding:
    """The printed rate of one of the paper's designs."""
    return number(f"{name}: rate", paper.DESIGNS[name].rate)


def construction(results: Results) -> Iterator[Finding]:
    """One column can be doped alone, at a small cost in rate."""
    yield one_column_alone(results)
    conventional = h.Ensemble([[1] * 7] * 2, gc_rows={0: h.hamming(7)})
    yield number("Fig. 1 example: rate", conventional.rate)
    for name in "C1 8x16", "C1 4x12":
        yield rate_of(name)
    for name in "C2 8x16", "C2 4x12":
        yield number(f"{name}: doping ratio", paper.DESIGNS[name].doping_ratio)


def averaging_misleads(results: Results) -> Finding:
    """Whether Algorithm 1's average can be far from the exact threshold, for a GC row."""
    seen = results["evidence"]
    error = abs(seen["averaged"] - seen["exact"])
    return claim(
        "III-D",
        "averaging can mislead for a replaced check",
        test="error > 0.005",
        ours=f"{error:.4f} on a protograph picked to show it",
        holds=error > 0.005,
    )


def pexit_predicts(results: Results) -> Finding:
    """Whether a real doped code loses half its frames near its threshold."""
    gap = h.threshold(paper.DESIGNS["C2 8x16"]) - results.curve("C2 8x16", 48000).erasure_at(0.5)
    return claim(
        "III-D",
        "PEXIT predicts a doped code's waterfall",
        test="FER 1/2 within 0.01",
        ours=f"{gap:.4f} below the threshold",
        holds=abs(gap) < 0.01,
    )


def analysis(results: Results) -> Iterator[Finding]:
    """PEXIT is exact for a doped column, where it can mislead for a replaced check."""
    yield averaging_misleads(results)
    yield pexit_predicts(results)
    c2 = paper.DESIGNS["C2 8x16"]
    loss = h.threshold(c2) - h.threshold(c2, decoder="bounded")
    yield claim(
        "II-C",
        "bounded-distance decoding costs threshold",
        test="loss > 0.005",
        ours=f"{loss:.4f} on C2 8x16",
        holds=loss > 0.005,
        why="the loss is small on this design",
    )


def distance_grows(results: Results) -> Finding:
    """Whether every protograph that we drew, and that meets the theorem, has linear distance."""
    seen = results["evidence"]
    return claim(
        "III-C",
        "Theorem 1",
        test="distance ratio > 0",
        ours=f"at least {seen['least ratio']:.4f} in all {seen['draws']} protographs that we drew",
        holds=seen["least ratio"] > 0,
        assuming="every degree is at least 2",
    )


def theorem(results: Results) -> Iterator[Finding]:
    """Without a cycle of undoped degree-2 columns, the distance grows with the length."""
    yield distance_grows(results)
    light_words = results["evidence"]["weight-2 words"]
    yield claim(
        "III-C",
        "Theorem 1 as worded, for any degrees",
        test="no words of weight 2",
        ours=f"{light_words:.0f} for [1 1 3] at N = 100",
        holds=light_words < 1,
        why="two degree-1 columns on one check break it",
    )
