"""Typed matrices, and other tools' files. docs/files.md describes the formats.

designs, codes   `read_ensemble` and `read_code`: what is wanted of a file
identify         the one step that tells what a file is, and hands it to its reader
contents         the text or matrix inside a file, with binary, matlab, octave and workbook
guess            the questions by which it tells a text's format
text             a file as numbered lines, and a line as numbers
quoting          typed LaTeX that has lost its backslashes
writing          codes and tables for other tools

The readers of typed matrices are tables, matrices and braces. labels and foreign_rows tell which
of a table's cells are no entries. The readers of codes are shifts (quasi-cyclic codes), alist,
edge_lists, check_lists, addresses (DVB-S2) and authors (the GC nodes beside their edge lists).
protographs reads designs.
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
