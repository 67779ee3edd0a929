"""The ministries' yearly workbooks of supplier factors."""
