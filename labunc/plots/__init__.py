"""SVG figures, the same on the page and in the PDF. No Django."""
