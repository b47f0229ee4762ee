"""LS, LSJ and jj coupling."""
