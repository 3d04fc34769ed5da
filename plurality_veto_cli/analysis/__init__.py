"""Questions beyond the count: why it ended so, margins, possible winners, distortion and others."""
