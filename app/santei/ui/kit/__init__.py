"""The parts from which every page of the window is built."""
