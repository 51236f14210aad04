# Move a crane's trolley by two metres, and leave its load hanging still.
# Swinging costs extra on the way, and the motor can only accelerate so hard.
system:
  inputs: [acceleration]
  parameters: {g: 9.81, rope: 2, distance: 2}
  equations:
    position: speed
    speed: acceleration
    swing: swing_rate
    swing_rate: -(g*sin(swing) + acceleration*cos(swing))/rope
from: 0
to: {position: distance, others: 0}
time: 5
cost:
  state: {swing: 20}
limits: [-0.4, 0.4]
