# The public names. lazy_loader reads this file, and so do mypy and editors.
from .codes.check_doped import CheckDoped as CheckDoped
from .codes.code import Code as Code
from .codes.conventional import random_gldpc as random_gldpc
from .codes.lifting import lift as lift
from .ensembles.components import (
    ComponentCode as ComponentCode,
    extended_hamming as extended_hamming,
    hamming as hamming,
    shortened_hamming as shortened_hamming,
    single_parity_check as single_parity_check,
)
from .ensembles.degrees import Distribution as Distribution
from .ensembles.ensemble import Ensemble as Ensemble, factor_for as factor_for
from .ensembles.growth import distance_ratio as distance_ratio, growth_rate as growth_rate
from .ensembles.light_words import (
    small_weight_exponent as small_weight_exponent,
    theorem_1 as theorem_1,
)
from .ensembles.thresholds import threshold as threshold, trajectory as trajectory
from .ensembles.weights import weight_enumerator as weight_enumerator
from .erasure.decoders import decode as decode
from .erasure.peeling import (
    ERASED as ERASED,
    erase as erase,
    peeling_rounds as peeling_rounds,
)
from .erasure.simulation import Point as Point, simulate as simulate
from .erasure.smooth import smooth_curve as smooth_curve
from .search.algorithm_2 import doped_pair as doped_pair, protograph as protograph
from .search.algorithm_3 import evolve as evolve
from .search.distributions import (
    evolved_distribution as evolved_distribution,
    optimal_distribution as optimal_distribution,
)
from .study.catalogue import design as design
from .study.results import Results as Results
from .support.workers import cluster as cluster

__version__: str
__all__: list[str]
