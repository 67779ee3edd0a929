"""Estimates of ozone-depleting substance emissions by the national PRTR method."""
