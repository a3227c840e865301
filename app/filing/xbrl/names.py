"""The fixed names of XBRL, and of the filing indicators."""

INSTANCE = "http://www.xbrl.org/2003/instance"
LINKBASE = "http://www.xbrl.org/2003/linkbase"
LINK = "http://www.w3.org/1999/xlink"
DIMENSIONS = "http://xbrl.org/2006/xbrldi"
INDICATORS = "http://www.eurofiling.info/xbrl/ext/filing-indicators"
CURRENCIES = "http://www.xbrl.org/2003/iso4217"
LEI_SCHEME = "http://standards.iso.org/iso/17442"
NAMESPACES = {
    "xbrli": INSTANCE,
    "link": LINKBASE,
    "xlink": LINK,
    "xbrldi": DIMENSIONS,
    "find": INDICATORS,
    "iso4217": CURRENCIES,
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
