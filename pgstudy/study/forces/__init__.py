"""Force tables as analysis programs export them: from their cells to one member's moments and shears."""
