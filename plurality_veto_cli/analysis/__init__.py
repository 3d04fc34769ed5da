"""Questions beyond the count: flows, possible winners, distortion, other rules."""
