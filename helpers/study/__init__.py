"""This paper: its printed numbers, our long runs, and the verdicts.

paper                 the designs and numbers as printed; nothing in it is computed
as_printed            the misprinted formulas, kept apart from the right ones
jobs, evidence        the functions that do the paper's long runs
paper_runs            the list of those runs, each a job with its parameters
own_jobs, own_runs    the same for questions that the paper does not ask
results               `Results`, which reads a long run from the store or does it again
race                  whether doping pays, judged from the stored comparisons
verdicts              the rules by which a number or a statement is judged
theory_findings, design_findings, simulation_findings
                      those rules applied to Sections II and III, to IV, and to V
main_claims           the findings, grouped under the paper's main claims
scorecard             the same as flat lists
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
