"""From the balances of the accounts to the tables of the closing."""
