"""One result's tables, budget, checks and particulars."""
