"""What is issued: the PDF, its signature, and the Digital Calibration Certificate."""
