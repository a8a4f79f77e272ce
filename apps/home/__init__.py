"""Dashboard, navigation, first start and the example laboratory."""
