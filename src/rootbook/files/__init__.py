"""The formats behind `rootbook.tables`, and safe writing."""
