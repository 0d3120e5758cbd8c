"""One small recogniser for each layout: it names the role of each column, or passes."""
