"""The `pd-gldpc` command. Nothing else in the package imports it.

cli          the subcommands and their flags
bundle       finding, copying, executing and exporting the notebooks
book         the exported pages, with book.css and book.js
controls     their sliders and switches
execution    running notebooks side by side, and stopping them
sweep        one notebook over a grid of parameters
points       one point of that, here or on a cluster
"""
