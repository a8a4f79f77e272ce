"""What every app shares: roles, transactions, frozen records, forms, PDFs and the API's base."""
