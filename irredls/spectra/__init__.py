"""From values to eigensystems, rates and fits."""
