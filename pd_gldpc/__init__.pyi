# The public names. lazy_loader reads this file, and so do mypy and editors.
from . import awgn as awgn
from .design.annealing import anneal as anneal
from .design.best_code import best_code as best_code
from .design.nr import nr_code as nr_code
from .design.our_codes import best_designs as best_designs
from .formats.codes import read_code as read_code
from .formats.designs import (
    component_from as component_from,
    ensemble_from as ensemble_from,
    read_ensemble as read_ensemble,
    write_ensemble as write_ensemble,
)
from .formats.writing import write_code as write_code, write_points as write_points
from .prediction.all_sets import all_stopping_sets as all_stopping_sets
from .prediction.estimate import Estimate as Estimate
from .prediction.stopping_sets import stopping_sets as stopping_sets

__version__: str
__all__: list[str]
