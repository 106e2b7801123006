"""Every recipe is the one that its stored result says it was made by."""

import inspect
import json

import pytest

from helpers.study import store
from pd_gldpc.remake.recipes import RECIPES


def test_the_recipes_and_the_stored_results_have_the_same_names():
    assert set(RECIPES) == {path.stem for path in store.FOLDER.glob("*.json")}


def test_every_recipe_has_the_parameters_of_its_stored_result():
    for name, recipe in RECIPES.items():
        as_in_a_file = json.loads(json.dumps(recipe.parameters))
        assert as_in_a_file == store.read(name)["parameters"], name


def test_every_job_takes_the_parameters_of_its_recipe():
    for name, (job, parameters) in RECIPES.items():
        try:
            inspect.signature(job).bind("the results", **parameters)
        except TypeError as error:
            pytest.fail(f"{name}: {error}")
