"""An exact check of saved tables that shares no code with the solver."""
