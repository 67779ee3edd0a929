"""From grids of cells to entries and sites. `batch.Batch` is the way in."""
