"""The currencies and measures that an amount may be written in, each under one name."""

from netexplorer.amounts import Unit

# ISO 4217, with some codes that it has retired, and the usual digital coins.
_CODES = """AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BEF BGN BHD BIF BMD BND BOB BRL
    BSD BTN BWP BYN BZD CAD CDF CHF CLP CNH CNY COP CRC CUP CVE CYP CZK DEM DJF DKK DOP DZD EEK EGP
    ERN ESP ETB EUR FIM FJD FKP FRF GBP GEL GHS GIP GMD GNF GRD GTQ GYD HKD HNL HRK HTG HUF IDR IEP
    ILS INR IQD IRR ISK ITL JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL
    LVL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NLG NOK NPR NZD OMR
    PAB PEN PGK PHP PKR PLN PTE PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SKK SLE SLL SOS
    SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST
    XAF XCD XCG XDR XOF XPF YER ZAR ZMW ZWG ZWL BTC ETH USDC USDT"""
CODES = frozenset(_CODES.split())
# A sign that several currencies share, such as $ or kr, is a unit of its own.
_CURRENCIES = {
    "EUR": "€ euro euros", "GBP": "£ sterling", "USD": "us$ $us u$s", "CAD": "c$ ca$ can$",
    "AUD": "a$ au$", "NZD": "nz$", "HKD": "hk$", "SGD": "s$", "TWD": "nt$", "MXN": "mx$",
    "BRL": "r$", "INR": "₹", "RUB": "₽ руб", "KRW": "₩ 원", "TRY": "₺ tl", "UAH": "₴ грн",
    "ILS": "₪", "VND": "₫ đ", "NGN": "₦", "PHP": "₱", "THB": "฿", "KZT": "₸", "PLN": "zł zl",
    "CZK": "kč", "IDR": "rp", "MYR": "rm", "ZAR": "r", "KES": "ksh", "RON": "lei", "BGN": "лв",
    "JPY": "円 yen", "CNY": "元 rmb yuan", "CHF": "sfr", "BTC": "₿", "$": "$ dollar dollars",
    "¥": "¥", "kr": "kr", "Rs": "rs", "Fr": "fr", "Ft": "ft", "S/": "s/",
}  # fmt: skip
SHARED_SIGNS = frozenset(_CURRENCIES.keys() - CODES)
_MEASURES = {
    "milliseconds": "ms millis", "seconds": "s sec secs second sekunden secondes segundos",
    "minutes": "min mins minute minuten minutos", "hours": "h hr hrs hour stunden heures horas",
    "days": "", "grams": "g gram", "kg": "kgs kilo kilos kilogram kilograms",
    "tonnes": "t tonne tonnen toneladas", "tons": "ton", "lb": "lbs", "litres": "l litre liters",
    "barrels": "bbl", "km": "", "miles": "", "kWh": "", "MWh": "", "GWh": "", "TEU": "",
    "bytes": "byte octets", "kB": "", "MB": "", "GB": "", "packets": "pkts", "pieces": "pcs",
    "people": "persons personen personnes personas", "passengers": "pax", "refugees": "",
    "migrants": "", "trips": "", "flights": "", "shares": "", "words": "",
}  # fmt: skip
_SIGNS = {"EUR": "€", "GBP": "£", "USD": "$", "INR": "₹", "$": "$", "¥": "¥"}
_NAMES = {code.lower(): code for code in CODES} | {
    spelling: name
    for name, spellings in (_CURRENCIES | _MEASURES).items()
    for spelling in (name.lower(), *spellings.split())
}


def unit_name(spelling: str) -> str | None:
    """Of €, Euro and eur, EUR. None for a text that is not known to be a unit."""
    return _NAMES.get(spelling.lower().replace(" ", "").removesuffix("."))


def is_currency(name: str | None) -> bool:
    return name in CODES or name in _CURRENCIES


def as_unit(name: str, column: str) -> Unit:
    """An unknown name is left out: it is the user's own text, and might name a person."""
    if name in _SIGNS:
        return Unit(sign=_SIGNS[name], column=column)
    return Unit(unit_name(name) or "", column=column)
