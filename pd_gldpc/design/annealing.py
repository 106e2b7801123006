"""Simulated annealing over edges, doping and puncturing: a stronger search than Algorithm 3.

This file sets a search up, and picks the winner. A search keeps to its `constraints`, and aims at
one of the `goals`. Its chains take the steps in `chain`, at the temperatures of `cooling`.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, tidy
from helpers.ensembles.growth import distance_ratio
from helpers.ensembles.pexit import blank_graph
from helpers.ensembles.thresholds import iteration_cap
from helpers.search.common import SearchResult, search_result
from helpers.support.jsonfile import PathLike
from helpers.support.validation import instance, one_of, whole
from helpers.support.workers import Engine
from pd_gldpc.awgn import density_evolution, reciprocal
from pd_gldpc.design.chain import UNDOPED, Chain
from pd_gldpc.design.constraints import Constraints
from pd_gldpc.design.cooling import Plan, cool
from pd_gldpc.design.goals import (
    GaussianGoal,
    Goal,
    LengthGoal,
    ThresholdGoal,
    checked_length_and_fer,
)
from pd_gldpc.design.starts import first_chain, free_template
from pd_gldpc.prediction.estimate import SMALLEST_SET, possible_set
from pd_gldpc.prediction.waterfall import model_for


class NoDesignFound(ValueError):
    """No chain of a search met a design that has all that was asked for."""


class _Aim(NamedTuple):
    """The arguments of `anneal` that say what it maximises."""

    channel: str
    iterations: int | None
    length: int | None
    fer: float
    smallest_set: int

    def goal(self, template: Ensemble, codes: list[ComponentCode]) -> Goal:
        """The same, checked and made ready for the kernels, for designs like `template`."""
        one_of(self.channel, ["erasure", "awgn"], "channel")
        graph = blank_graph(template.base.shape, template.base.size, codes)
        if self.length is None and self.channel == "awgn":
            return GaussianGoal(graph, reciprocal.tables_for(codes))
        if self.length is None:
            return ThresholdGoal(graph)
        if self.iterations is not None or self.channel != "erasure":
            raise ValueError(
                "a search for a length needs the erasure channel, and no iteration cap"
            )
        length, fer = checked_length_and_fer(self.length, self.fer)
        smallest_set = whole(self.smallest_set, "smallest_set", 2, length // 4)
        model = model_for(graph, codes, possible_set(smallest_set, length, template.rate))
        return LengthGoal(graph, model, float(length), fer)


def _template(
    shape: Sequence[int],
    doping: Mapping[int, ComponentCode] | None,
    rate: float | None,
    components: Sequence[ComponentCode],
) -> Ensemble:
    """An ensemble with the shape and the rate of the search, and the doping that it starts with."""
    for code in components:
        instance(code, ComponentCode, "each of components")
    template = free_template(shape, doping, rate, components)
    if template.rate <= 0:
        n_c, n_v = template.base.shape
        raise ValueError(f"a {n_c}x{n_v} matrix with this doping has no positive rate")
    return template


def _lacks_distance(design: Ensemble) -> bool:
    """Whether the growth rate overrules the test for linear distance that the chain made."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of its exact size, which is no matter here
            return distance_ratio(design) == 0
    except ValueError:  # it cannot be had, as for a very large matrix, so that test stands
        return False


def _winner(chains: Iterable[Chain], codes: list[ComponentCode]) -> Ensemble:
    """The best design that has linear distance."""
    for chain in sorted(chains, key=lambda chain: chain.best_score, reverse=True):
        base, component, punctured = chain.best
        design = Ensemble(
            base,
            {j: codes[k] for j, k in enumerate(component) if k != UNDOPED},
            {j: tidy(share) for j, share in enumerate(punctured.tolist())},
        )
        if chain.best_score > 0 and not _lacks_distance(design):
            return design
    raise NoDesignFound("no design with linear distance was found; raise steps or loosen the caps")


def anneal(
    shape: Sequence[int],
    doping: Mapping[int, ComponentCode] | None = None,
    rate: float | None = None,
    *,
    components: Sequence[ComponentCode] = (),
    max_entry: int = 5,
    min_edges: int = 0,
    max_edges: int | None = None,
    max_average_degree: float | None = None,
    max_work: float | None = None,
    min_gc_columns: int = 0,
    degree_one: bool = False,
    min_row_degree: int = 2,
    margin: float = 0.0,
    iterations: int | None = None,
    channel: str = "erasure",
    length: int | None = None,
    fer: float = 1e-4,
    smallest_set: int = SMALLEST_SET,
    steps: int = 100_000,
    chains: int = 1,
    seed: int = 1,
    workers: int = 1,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> SearchResult:
    """Simulated annealing over edges, doping and puncturing. It is not in the paper.

    It keeps to designs with linear distance, and raises a ValueError if it meets none. It maximises
    the erasure threshold, unless `length` or `channel` sets another aim. **With the channel "awgn",
    the result's threshold is in dB, and lower is better.**

    Parameters
    ----------
    shape : (int, int)
        Numbers of rows and columns of the base matrix, each up to 128. A larger matrix has room for
        better designs, and takes longer to search.
    doping : mapping of int to ComponentCode, optional
        Component code of each doped column. If `components` is given, the search only starts from
        this doping; otherwise it keeps it.
    rate : float, optional
        Design rate, by default that of the unpunctured matrix. A higher one is reached by
        puncturing the doped columns, or with no doping the first ones. A lower one needs
        `components`, with which more columns are then doped.
    components : list of ComponentCode
        Component codes to choose from. If any are given, the search also chooses which columns get
        which of them, and how the puncturing is shared.
    max_entry : int
        Cap on the entries of the matrix, from 1 to 100. Raising it allows more parallel edges.
    min_edges : int
        Least sum of the entries of the matrix. Raising it forces a denser design.
    max_edges : int, optional
        Cap on the sum of the entries of the matrix. Raising it allows denser designs, which cost
        more to decode.
    max_average_degree : float, optional
        Cap on `h.Ensemble.average_degree`, which counts the components' ones too. Raising it allows
        denser designs and more doping.
    max_work : float, optional
        Cap on `h.Ensemble.decoding_work`. Raising it allows designs that cost more to peel.
    min_gc_columns : int
        Least number of columns with a component that is more than a single parity check. Raising it
        forces doping on a search that might do without.
    degree_one : bool
        If true, columns of degree 1 are allowed. Otherwise every column has at least two edges.
    min_row_degree : int
        Least number of edges in every row. A row with one pins its column to zero, and so wastes
        it.
    margin : float
        Least distance by which the search keeps `h.small_weight_exponent` below zero. Raising it
        lowers the floor, and leaves fewer designs to choose from. A design with a column of degree
        1 always keeps a margin of at least 0.05.
    iterations : int, optional
        Cap on the iterations in the threshold that is maximised; by default there is none. A low
        cap favours designs that decode fast.
    channel : {"erasure", "awgn"}
        Channel that the design is meant for. On the Gaussian channel, "awgn", the chains steer by
        the reciprocal channel approximation.
    length : int, optional
        Number of sent bits to design for, from 200 up. If it is given, the aim is the erasure
        probability at which `pg.Estimate` gives `fer`, among designs that can be lifted to within
        1% of this length. It needs the erasure channel, and no cap on `iterations`.
    fer : float
        Frame error rate at which a search for a `length` compares designs, at most 0.01. Lowering
        it gives the floor more weight against the waterfall.
    smallest_set : int
        Size in bits below which a search for a `length` takes a lifting to have no stopping set, as
        `pg.Estimate` does. Raising it lowers the estimated floor.
    steps : int
        Number of changes that each chain tries. Raising it cools the chains more slowly, which
        takes longer and tends to find better designs.
    chains : int
        Number of independent chains, of which the best counts. Raising it makes a poor result less
        likely. Each chain can use one worker.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it.

    Returns
    -------
    SearchResult
        Best `ensemble`, its `threshold`, and the `history`, which lists pairs of the trials so far
        and the best score so far. For "awgn" the threshold is by density evolution, with no cap,
        and the score is 1 minus the capacity of the channel.

    Examples
    --------
    >>> pg.anneal((3, 6), steps=2000).threshold > 0.44
    True
    """
    template = _template(shape, doping, rate, components)
    constraints = Constraints(
        components=components,
        max_entry=max_entry,
        min_edges=min_edges,
        max_edges=max_edges,
        max_average_degree=max_average_degree,
        max_work=max_work,
        min_gc_columns=min_gc_columns,
        degree_one=degree_one,
        min_row_degree=min_row_degree,
        margin=margin,
    )
    aim = _Aim(channel, iterations, length, fer, smallest_set)

    codes = constraints.codes(template)
    plan = Plan(
        goal=aim.goal(template, codes),
        space=constraints.space(template, iteration_cap(iterations)),
        steps=whole(steps, "steps", 1),
        seed=whole(seed, "seed"),
    )
    rng = np.random.default_rng(plan.seed)
    count = whole(chains, "chains", 1, 1000)
    first = [first_chain(template, codes, plan.space, rng) for _ in range(count)]
    last, log = cool(plan, first, Engine(workers=workers, executor=executor, checkpoint=checkpoint))

    result = search_result(_winner(last, codes), iterations, log)
    if channel == "awgn":
        return replace(result, threshold=density_evolution.threshold(result.ensemble))
    return result
