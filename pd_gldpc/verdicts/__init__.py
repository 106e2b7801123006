"""Our judgement of the paper, from what we compute and from the stored results.

rules                 how a number or a statement gets its verdict
theory_findings       those rules applied to Sections II and III
design_findings       to Section IV
simulation_findings   and to Section V
main_claims           the findings, grouped under the paper's main claims
scorecard             the same as flat lists
doping_comparisons    whether doping pays
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
