"""Lines, rates and magnetism, each from the elements that an `Eigensystem` gives."""
