"""Monte Carlo sampling of a cell's uncertainty."""
