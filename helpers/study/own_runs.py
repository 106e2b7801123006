"""The long runs that go beyond the paper. Their parameters stand once, in their stored results."""

from collections.abc import Callable
from typing import NamedTuple

from helpers.study import jobs, own_jobs
from helpers.study.paper_runs import OF_THE_PAPER, Figure, stored_runs

BEYOND = {
    "1/2": Figure(48000, ["later, two codes", "rate_1_2", "rate_1_2_free", "rate_1_2_finite"]),
    "2/3": Figure(45000, ["rate_2_3", "rate_2_3_free"]),
}
GAUSSIAN = Figure(8192, ["AR4JA 1/2", "C2 8x16", "rate_1_2_awgn"])


class Record(NamedTuple):
    """What one of our best codes is the best for."""

    length: int
    rate: float
    fer: float


RECORDS = {
    "rate_1_2_1000": Record(1000, 1 / 2, 1e-4),
    "rate_1_2_8000": Record(8000, 1 / 2, 1e-4),
    "rate_1_2_48000": Record(48000, 1 / 2, 1e-5),
    "rate_2_3_45000": Record(45000, 2 / 3, 1e-4),
}
# Counting has confirmed the records, so their codes stay, though the estimate that steered their
# searches has been corrected. The command in each file names the release that finds it again.
_RECORD_SEARCHES = [f"design_{name}" for name in RECORDS]
# In these comparisons the doped side lacks two of the single checks that the other side has. No
# notebook cites them, and they stay as they are for the programs that read them.
HANDICAPPED = [
    "heat_threshold_free",
    "heat_threshold_degree",
    "heat_threshold_work",
    "heat_990_degree",
    "heat_990_work",
    "heat_8000_degree",
    "heat_8000_work",
    "heat_48000_work",
]
KEPT = [*_RECORD_SEARCHES, *HANDICAPPED]  # a newer method does not outdate these

_JOBS: dict[str, Callable[..., object]] = {  # by the start of a result's name; the first counts
    **dict.fromkeys(_RECORD_SEARCHES, own_jobs.record),
    "design_rate_1_2_finite": own_jobs.finite_design,
    "design_rate_1_2_awgn": own_jobs.gaussian_design,
    "design_": jobs.design,
    "race_": own_jobs.race,
    "readings_": jobs.readings,
    "heat_": own_jobs.comparison,
    "finer_doping": own_jobs.finer_doping,
    "confirmation": jobs.confirmation,
    "recount_": own_jobs.recount,
    "sets_": own_jobs.set_weights,
    "fer_": jobs.curve,
    "awgn_": own_jobs.gaussian_curve,
    "code_digests": own_jobs.code_digests,
}
OUR_RUNS = {name: run for name, run in stored_runs(_JOBS).items() if name not in OF_THE_PAPER}
