"""Users, their roles and their logins."""
