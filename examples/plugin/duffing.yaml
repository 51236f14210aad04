# From one well of the plug-in's oscillator to the other. The plug-in must be in GRAMSTEER_PLUGINS.
system: {name: duffing, damping: 0.3}
from: [-1, 0]
to: [1, 0]
time: 3
