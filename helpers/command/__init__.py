"""The `pd-gldpc` command. Nothing else in the package imports it.

cli          the subcommands and their flags
bundle       finding, copying, executing and exporting the notebooks
lab          opening JupyterLab, and checking that its kernels work
book         the exported pages, with their menus and links, book.css and book.js
chapters     what stands on those pages, the first of which is cover.md
controls     their sliders and switches
execution    running notebooks side by side, and stopping them
declared     the parameters of a notebook, and the form in which their values reach it

A sweep runs one notebook over a grid of parameters:

grid         reading the grid
sweep        running it
points       running one of its points, here or on a cluster
point_files  keeping a finished point, and reusing it
inputs       the files that the points read, as they were at the start
table        keeping its table
chart        drawing its plot
"""
