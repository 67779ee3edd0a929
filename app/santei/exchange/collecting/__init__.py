"""Asking the departments for their amounts."""
