"""What a series over time needs beyond its numbers: sound sensors, a sign, and no silent gaps."""
