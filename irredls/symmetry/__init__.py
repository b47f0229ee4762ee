"""Point groups, time reversal, and the angular states that they keep apart."""
