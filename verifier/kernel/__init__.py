"""The compiled check of Φ: one walk to a vector lane. It is tested against `walks`."""
