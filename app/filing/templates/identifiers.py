"""The check digits of legal entity identifiers and of securities' numbers."""

import re
import string

_AS_DIGITS = str.maketrans({letter: str(int(letter, 36)) for letter in string.ascii_uppercase})
_DOUBLED = str.maketrans("0123456789", "0246813579")  # the sum of the digits of twice each digit


def is_lei(code: str) -> bool:
    """ISO 17442: with its letters as numbers, it leaves 1 when divided by 97."""
    return bool(re.fullmatch(r"[A-Z0-9]{18}[0-9]{2}", code)) and int(code.translate(_AS_DIGITS)) % 97 == 1


def is_isin(code: str) -> bool:
    """ISO 6166: Luhn's sum, with its letters as numbers."""
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", code):
        return False
    digits = code.translate(_AS_DIGITS)[::-1]
    return sum(map(int, digits[::2] + digits[1::2].translate(_DOUBLED))) % 10 == 0
