"""The best code that we can find for a length, a rate and a frame error rate.

Step 1 anneals protographs, doped and undoped, for the estimated FER at that length (`shortlist`).
The best of them are lifted several times, and those codes compete. If the FER can be counted,
`confirming` picks the winner and confirms it. If it is too low, `beyond_counting` does.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import product

from helpers.ensembles.ensemble import Ensemble
from helpers.support.jsonfile import PathLike
from helpers.support.validation import probability, whole
from helpers.support.workers import Engine
from pd_gldpc.design import beyond_counting
from pd_gldpc.design.annealing import NoDesignFound
from pd_gldpc.design.confirming import best_confirmed
from pd_gldpc.design.contenders import BestCode, Contender, Request
from pd_gldpc.design.goals import checked_length_and_fer
from pd_gldpc.design.shortlist import SMALLEST_SETS, Size, regular_ensembles, shortlist, size_for

_COUNTABLE_BITS = 10**12  # sent in the confirming frames: with the steps before, up to hours
_REGULAR_LIFTINGS = 4  # of each regular ensemble, for each lifting of a design


def _liftings(
    designs: list[tuple[str, Ensemble]], first_seed: int, count: int, method: str
) -> list[Contender]:
    """So many contenders for each of the `designs`, which are pairs of a family and an ensemble."""
    seeds = range(first_seed, first_seed + count)
    return [
        Contender(family, ensemble, seed, method=method)
        for (family, ensemble), seed in product(designs, seeds)
    ]


def best_code(
    length: int,
    rate: float,
    fer: float = 1e-4,
    *,
    shape: Sequence[int] | None = None,
    max_average_degree: float = 4.6,
    steps: int = 100_000,
    runs: int = 1,
    liftings: int = 2,
    finalists: int = 3,
    errors: int = 20,
    seed: int = 1,
    workers: int = 1,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
    max_frames: int | None = None,
) -> BestCode:
    """The code that keeps its FER below `fer` up to the highest erasure probability.

    It anneals plain, undoped and doped designs, lifts the best, and counts errors. That takes a
    minute or so at the defaults, and far longer for a long code or a low `fer`. Where the
    predictions prove too rough, as for a short code of high rate, regular codes compete too and
    counting alone decides. That can take a hundred times as many frames.

    **A FER that is too low to count is only estimated**, in a few minutes; see `max_frames`. The
    liftings are then screened by a complete search for their small stopping sets.

    Parameters
    ----------
    length : int
        Number of sent bits, from 200 up. The code's length is within 1% of it.
    rate : float
        Least rate of the code, from 0.05 to 0.95. A short code may get a few message bits more.
    fer : float
        Frame error rate that the code must stay below, at most 0.01.
    shape : (int, int), optional
        Numbers of rows and columns of the base matrices. By default there are about 17 columns:
        more at a high rate, and fewer at a low one. If a shape is given, no regular code competes.
    max_average_degree : float
        Cap on `h.Ensemble.average_degree` for every design. Raising it allows denser codes.
    steps : int
        Number of steps in each of a search's two annealing chains. One last search, of the most
        promising kind, takes four times as many. More steps take longer, and tend to find better
        designs.
    runs : int
        Number of searches, from different seeds, for each of the three kinds of design. The last
        search comes on top of those.
    liftings : int
        Number of liftings of each good design, or four times as many where the FER is only
        estimated. More liftings raise the chance of one with a low floor.
    finalists : int
        Number of liftings that are simulated: those with the best predictions.
    errors : int
        Number of errors, at least 10, that sets the length of the confirmation. The winner is
        confirmed on errors / fer frames, and the steps before take some three times as many. More
        errors narrow the interval, and so confirm a higher erasure probability.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it. Here the
        work that is saved is the searches and the counts.
    max_frames : int, optional
        Cap on the frames that confirm the winner. If confirming would take more, the FER is
        estimated instead. The default is 10^12 / length frames, which takes one core from twenty
        minutes to some hours.

    Returns
    -------
    BestCode
        Best `code`, its `ensemble`, the `erasure` probability up to which it keeps the FER, and a
        counted `point`. That point confirms the FER, unless `is_estimate` is true.

    Examples
    --------
    >>> best = pg.best_code(256, 1 / 2, 1e-2, steps=500, liftings=1, finalists=1)
    >>> best.code.rate >= 1 / 2 and best.erasure > 0.3
    True
    """
    length, fer = checked_length_and_fer(length, fer)
    if not 0.05 <= probability(rate, "rate") <= 0.95:
        raise ValueError(f"rate must be from 0.05 to 0.95, not {rate}")
    runs, liftings = whole(runs, "runs", 1), whole(liftings, "liftings", 1)
    finalists, seed = whole(finalists, "finalists", 1), whole(seed, "seed")
    steps = whole(steps, "steps", 1)
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    confirming_frames = round(whole(errors, "errors", 10) / fer)
    if max_frames is None:
        max_frames = _COUNTABLE_BITS // length
    is_countable = confirming_frames <= whole(max_frames, "max_frames", 1)
    request = Request(length, fer, confirming_frames, finalists, seed, engine)

    size = size_for(length, rate) if shape is None else Size(shape, rate)
    options = {
        "shape": size.shape,
        "rate": size.rate,
        "fer": fer,
        "max_average_degree": max_average_degree,
        **engine,
    }
    assumed = SMALLEST_SETS if is_countable else [beyond_counting.harmful_set(length, rate, fer)]
    rivals = []
    if shape is None:
        rivals = [("regular", one) for one in regular_ensembles(length, rate, max_average_degree)]
    try:
        found = shortlist(length, steps, range(seed, seed + runs), options, assumed)
    except NoDesignFound:
        if is_countable or not rivals:
            raise
        found = []  # a code with few checks may have no design for so low a FER
    designs = [(design.search.family.name, design.ensemble) for design in found]

    if is_countable:
        designed = _liftings(designs, seed, liftings, "untangled")
        regular = _liftings(rivals, seed, _REGULAR_LIFTINGS * liftings, "untangled")
        return best_confirmed(designed, regular, request)
    # Circulants let the complete search for stopping sets go much deeper.
    everyone = _liftings(designs + rivals, seed, beyond_counting.LIFTINGS * liftings, "peg")
    return beyond_counting.best_by_estimate(everyone, request)
