# conda env create -f environment.yml, from the top of the checkout.
name: pd-gldpc
channels:
  - conda-forge
dependencies:
  - python=3.14  # Binder understands only this form
  - filelock>=3.13
  - ipywidgets>=7.7.1
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - lazy-loader>=0.4
  - matplotlib>=3.9
  - nbconvert>=7.16.5
  - nbval>=0.11
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - papermill>=2.6
  - pyyaml>=6.0
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
