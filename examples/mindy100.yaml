# A synthetic MINDy model of 100 brain regions, each with an input of its own.
# Take every region from 1 to -0.5 in three frames of a recording.
system:
  name: mindy
  model: synthetic100.mat
from: 1
to: -0.5
time: 3
