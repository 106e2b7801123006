"""Making the stored results again. Reading one is the job of `helpers.Results`.

remaking         following a recipe, and reusing what was remade earlier
recipes          for each result, its job and that job's parameters
jobs, evidence   the functions that do the paper's long runs
own_jobs         the same for questions that the paper does not ask
low_floor_jobs   those of them that are about error rates too low to count
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
