"""Plumbing that knows nothing about codes. Every other folder may import it.

compiled, randomness   turning a function into a kernel, and a kernel's random numbers
kernel_cache           keeping compiled kernels on disk
vectors                one operation on many frames at once
validation             limits, and the checks that stand in front of the kernels
bisection              the one search for "the largest value that still works"
counting               frame errors counted in seeded batches, on any channel
methods                the version of each method, by which outdated files are told
workers, progress      threads or a Dask cluster, and a progress bar
checkpoints, jsonfile  saving work so that a crash loses little and damages nothing
clusters               what a Dask cluster has, lacks or has lost
paths, earlier         a path that starts with ~, and copies of files that get replaced
renaming               the old names of renamed arguments
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
