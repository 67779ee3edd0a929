"""The wizard steps for livestock and crops."""
