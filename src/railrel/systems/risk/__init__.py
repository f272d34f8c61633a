"""Event trees and fuzzy probabilities: risk from cause to consequence."""
