"""What notebook 00 and those from 07 on display, besides what `helpers.show` has.

findings        the verdicts of notebook 00
own_design      notebook 07's ensemble, built from its parameters
own_sources     the designs and files that those parameters point to
saving          notebook 07's files, saved as one set
playground      notebook 07's widgets
rivals          our searches and designs beside the paper's
gaussian        the limit in a FER figure of the Gaussian channel
predictions     estimated waterfalls and floors, beside counted errors
low_floors      our codes with a low floor beside the paper's, down to a FER of 1e-9
doping_charts   the comparisons of doped with undoped designs
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
