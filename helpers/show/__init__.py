"""What the paper's notebooks use, so that their cells can keep to the ideas.

kinds, parameters   declaring a notebook's parameters, and reading values as people type them
cells, settings     finding those parameters in a cell's text, and in a running kernel
defaults            the notice that a run has other settings than its text describes
notebook            `Table`, notices, and the report that a sweep gathers
exercises, inputs   `check`, the right answers, and the inputs on which a function is tried
replies, functions  what it says to a value, and to a function
typed, matching     reading an answer as people type it, and comparing it with the right one
plots               charts in general, with one colour and marker for each code
drawings            pictures of graphs and matrices
lessons             the figures that explain an idea
comparisons         the figures that set our long runs beside the paper
tables              the tables that do the same
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
