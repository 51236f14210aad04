# Every transition between three states of six made-up regions:
#   gramsteer batch examples/network-batch.yaml --out out
system:
  name: network
  weights: regions.csv
  normalize: 1
states: region-states.csv
time: 3
