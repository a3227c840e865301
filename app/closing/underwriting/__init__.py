"""Underwriting and counterparty default risk, from the tables of a closing to named figures."""
