"""The wizards of the SHK report and its other forms."""
