"""The steps that the wizards of all reports share."""
