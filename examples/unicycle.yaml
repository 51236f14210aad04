# A system that Gramsteer knows by name; `gramsteer list` shows the others.
# Drive to a point, and arrive facing any way.
system: unicycle
from: {x: 0, y: 0, theta: pi/4}
to: {x: 2, y: 1, theta: free}
time: 3
