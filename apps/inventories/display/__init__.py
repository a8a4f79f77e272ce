"""An inventory's figures as its pages, PDF and workbook show them."""
