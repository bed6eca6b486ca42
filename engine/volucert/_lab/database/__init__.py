"""The lab's one database: transactions, the history and its hash chain, migrations, audit and backup."""
