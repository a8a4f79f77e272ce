"""Method studies: precision, sampling, limits of detection, and proficiency scores."""
