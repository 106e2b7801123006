"""What the notebooks use, so that their cells can keep to the ideas.

kinds, parameters   declaring a notebook's parameters, and reading values as people type them
cells, settings     finding those parameters in a cell's text, and in a running kernel
defaults            the notice that a run has other settings than its text describes
notebook            `Table`, notices, and the report that a sweep gathers
exercises           the right answers, out of the student's sight
plots               charts in general, with one colour and marker for each code
drawings            pictures of graphs and matrices
lessons             the figures that explain an idea
comparisons         the figures that set long runs beside the paper, or beside each other
tables              the tables that do the same
doping_charts       the comparisons of doped with undoped designs
predictions         estimated waterfalls and floors, beside counted errors
low_floors          our codes with a low floor beside the paper's, down to a FER of 1e-9
findings            the verdicts of notebook 00
own_design          notebook 07's ensemble, built from its parameters
saving              notebook 07's files, saved as one set
playground          notebook 07's widgets
"""
