"""Partially doped generalized LDPC codes. Columns count from 0.

The public names are all here. Each folder imports only from those after it in this list:

command     the pd-gldpc command
show        what the notebooks read and display
study       this paper: its printed numbers, our long runs, the verdicts
files       reading and writing
search      designing ensembles (Section IV)
awgn        the Gaussian channel: thresholds, decoding, and counting errors
erasure     the erasure channel: decoding, and counting errors (Section V)
codes       one finite code (Section III-A)
ensembles   protographs, and what is true of them as they grow (Sections II and III)
support     compiling, checking input, workers, checkpoints
"""

from types import ModuleType

from helpers import awgn, old_names
from helpers.codes.check_doped import CheckDoped
from helpers.codes.code import Code
from helpers.codes.conventional import random_gldpc
from helpers.codes.lifting import lift
from helpers.ensembles.components import (
    ComponentCode,
    extended_hamming,
    hamming,
    shortened_hamming,
    single_parity_check,
)
from helpers.ensembles.degrees import Distribution
from helpers.ensembles.ensemble import Ensemble, factor_for
from helpers.ensembles.growth import distance_ratio, growth_rate
from helpers.ensembles.light_words import small_weight_exponent, theorem_1
from helpers.ensembles.thresholds import threshold, trajectory
from helpers.ensembles.weights import weight_enumerator
from helpers.erasure.estimate import Estimate
from helpers.erasure.hunting import stopping_sets
from helpers.erasure.peeling import ERASED, decode, erase, peeling_rounds
from helpers.erasure.simulation import Point, simulate
from helpers.erasure.smooth import smooth_curve
from helpers.files.codes import read_code
from helpers.files.designs import component_from, ensemble_from, read_ensemble, write_ensemble
from helpers.files.writing import write_code, write_points
from helpers.search.algorithm_2 import doped_pair, protograph
from helpers.search.algorithm_3 import evolve
from helpers.search.annealing import anneal
from helpers.search.best_code import best_code
from helpers.search.distributions import evolved_distribution, optimal_distribution
from helpers.study.results import Results, best_designs, design
from helpers.support.workers import cluster

__version__ = "0.4.0"

__all__ = [
    # Ensembles
    "ComponentCode",
    "hamming",
    "extended_hamming",
    "shortened_hamming",
    "single_parity_check",
    "Ensemble",
    "CheckDoped",
    "Distribution",
    "threshold",
    "trajectory",
    "theorem_1",
    "small_weight_exponent",
    "weight_enumerator",
    "growth_rate",
    "distance_ratio",
    # Codes
    "Code",
    "lift",
    "factor_for",
    "random_gldpc",
    # The erasure channel
    "ERASED",
    "erase",
    "decode",
    "peeling_rounds",
    "Point",
    "simulate",
    "smooth_curve",
    "Estimate",
    "stopping_sets",
    "cluster",
    # The Gaussian channel
    "awgn",
    # Searches
    "evolved_distribution",
    "optimal_distribution",
    "protograph",
    "doped_pair",
    "evolve",
    "anneal",
    "best_code",
    # Files and stored results
    "read_ensemble",
    "read_code",
    "ensemble_from",
    "component_from",
    "write_ensemble",
    "write_code",
    "write_points",
    "Results",
    "design",
    "best_designs",
]

old_names.install()


def __getattr__(name: str) -> ModuleType:
    """`helpers.paper` and the other modules of release 0.1, without an import of their own."""
    return old_names.module(name)
