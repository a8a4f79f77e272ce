"""The data sheet, on which readings are typed or pasted."""
