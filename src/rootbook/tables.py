"""The one reader of users' files, for the commands and the notebooks."""

from .files.reader import Table, covariance_of, read_budgets, read_matrix, read_returns

__all__ = ["Table", "covariance_of", "read_budgets", "read_matrix", "read_returns"]
