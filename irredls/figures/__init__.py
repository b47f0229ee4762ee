"""The paper's three figures. Only this package imports matplotlib."""
