# Six made-up regions, named by the table of their weights. The thalamus has no input.
system:
  name: network
  weights: regions.csv
  normalize: 1
  activation: tanh(x)
  drive: {thalamus: 0, others: 1}
from: {visual: 1, others: 0}
to: {motor: 1, thalamus: 0.2, others: 0}
time: 3
