"""The refrigerant leak report."""
