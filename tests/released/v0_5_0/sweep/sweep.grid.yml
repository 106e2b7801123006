# e1600d0b6835e38b4d43
version: 1
notebook: tiny.ipynb
vary:
  degree:
  - '3'
  - '4'
fixed:
  iterations: '50'
x: degree
y: threshold
