"""This paper: its printed numbers, our long runs, and the verdicts.

paper                 the designs and numbers as printed; nothing in it is computed
as_printed            the misprinted formulas, kept apart from the right ones
figures               which codes are compared with each other
catalogue             every named design, and its code at a length
jobs, evidence        the functions that do the paper's long runs
own_jobs              the same for questions that the paper does not ask
low_floor_jobs        those of them that are about error rates too low to count
recipes               for each result, its job and that job's parameters
store                 the files of the results that come with the bundle
shapes, damage        what each job returns, and the error for a file that departs from it
results               `Results`, which reads a result from the store or follows its recipe
curves                a code's long simulation, as `Results` returns it
doping_comparisons    whether doping pays, judged from the stored comparisons
verdicts              the rules by which a number or a statement is judged
theory_findings, design_findings, simulation_findings
                      those rules applied to Sections II and III, to IV, and to V
main_claims           the findings, grouped under the paper's main claims
scorecard             the same as flat lists
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
