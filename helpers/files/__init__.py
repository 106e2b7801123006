"""Our own data. Reading and writing a user's files is the job of `pd_gldpc.formats`.

records   our objects as plain data for JSON and CSV, and back
opened    which files have been read, which a notebook reports to a sweep
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
