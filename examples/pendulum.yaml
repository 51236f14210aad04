# Swing a damped pendulum from hanging at rest to standing at rest.
system:
  inputs: [torque]
  parameters: {g: 9.81, damping: 0.1}
  equations:
    angle: rate
    rate: torque - g*sin(angle) - damping*rate
from: 0
to: [pi, 0]
time: 2
