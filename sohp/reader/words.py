"""What the words in headers and dates mean, in the common languages."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

_TYPED = str.maketrans("‘’“”–—", "''\"\"--")
_MARKUP = re.compile(r"\*|</?\w+>|&nbsp;|\x1b\[\d+m")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: `Clôture_ajustée*` is `cloture ajustee`."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200])
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = unicodedata.normalize("NFC", "".join(char for char in letters if not unicodedata.combining(char)))
    return " ".join(re.findall(r"[^\W_]+", bare))


def spelling(label: str) -> str:
    """The same for labels that differ only in letter case, in how they were typed, or by a stop or star."""
    text = unicodedata.normalize("NFKC", label).casefold().translate(_TYPED)
    return " ".join(_MARKUP.sub("", text).split()).rstrip(".,; ")


def word_set(text: str) -> frozenset[str]:
    return frozenset(map(fold, text.split()))


_MONTHS = (
    "january januar jänner janvier enero gennaio janeiro januari январь января 一月",
    "february februar février febrero febbraio fevereiro februari февраль февраля 二月",
    "march märz maerz mrz mars marzo março maart mrt март марта 三月",
    "april avril abril aprile апрель апреля 四月",
    "may mai mayo maggio maio mei maj май мая 五月",
    "june juni juin junio giugno junho июнь июня 六月",
    "july juli juillet julio luglio julho июль июля 七月",
    "august août agosto augustus augusti август августа 八月",
    "september septembre septiembre settembre setembro сентябрь сентября 九月",
    "october oktober octobre octubre ottobre outubro октябрь октября 十月",
    "november novembre noviembre novembro ноябрь ноября 十一月",
    "december dezember décembre diciembre dicembre dezembro декабрь декабря 十二月",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTHS, 1)
    for name in word_set(names)
    for length in (3, 4, None)
    if name[:length] != "jui"
}
ORDINALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "第一季度": 1, "第二季度": 2, "第三季度": 3, "第四季度": 4}
WEEKDAYS = word_set(
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so "
    "lundi mardi mercredi jeudi vendredi samedi dimanche"
)

YEAR_WORDS = word_set("year years yr yyyy jahr année annee an año ano anno jaar år rok год 年 年份 年度")
MONTH_WORDS = word_set("month months mon mo mm monat monate mois mes mese maand месяц 月 月份")
QUARTER_WORDS = word_set("quarter quarters qtr q quartal quartale trimestre trim kwartaal квартал 季度")
HALF_WORDS = word_set("half semester semestre halbjahr")
WEEK_WORDS = word_set("week wk woche kw semaine semana")
DAY_WORDS = word_set("day dd tag jour día giorno dag 日")
PERIOD_WORDS = word_set("period periods période periodo perioden")
_TIME_WORDS = word_set(
    "date dates datetime timestamp time datum zeit zeitraum fecha data tarih дата "
    "日期 时间 交易日期 日付 날짜 epoch unix yyyymm yyyymmdd datadate"
).union(YEAR_WORDS, MONTH_WORDS, QUARTER_WORDS, HALF_WORDS, WEEK_WORDS, DAY_WORDS, PERIOD_WORDS)
_TIME_FILLERS = word_set(
    "of as the ref reference observation obs end ending ended start open close trade trading calendar fiscal "
    "utc gmt local ms s stamp fraction decimal code id"
)


def _matcher(pattern: str) -> Callable[[str], bool]:
    return lambda header: bool(re.search(pattern, fold(header)))


# Dates about a series, such as its last update, and not those of its observations.
names_release = _matcher(
    r"^\D*(updat|releas|publi|revis|vintage|edition|realtime|retriev|download|mise a jour|\bstand\b"
    r"|series (start|end))\D*$"
)
names_hour = _matcher(r"^(hour|hr|stunde|heure|hora|ora)( (end|beginn|start)ing| utc)?$")
names_title = _matcher(r"\b(title|name|description|descriptor|label|titel|libelle|nom|country)$|^name of")
names_fact = _matcher(
    r"^((pre ?)?units?|freq\w*|sources?|notes?|multiplier|currency|scale|(series |data )?type|seasonal\w*)\b"
)
names_attribute = _matcher(
    r"^(obs )?(foot)?(notes?|comments?|remarks?)( codes?)?$|\b(status|flags?|decimals|conf|mult|multiplier)$"
    r"|pre break|^(coordinate|base per|base period|terminated|source)$"
)
names_entity = _matcher(
    r"^(country|entity|geo|location|ref area|region|state|ticker|symbol|series|indicator|variable|item"
    r"|iso3?c?)( ?(name|code|id))?$"
)
names_identifier = _matcher(
    r"(\b(id|code|permno|gvkey|fips|cdid|mnemonic)|代码)$|^(unnamed \d+|rownames|no|nr|row|line|obs)$"
)
_names_value = _matcher(r"^(obs |observation )?(value|valeur|wert|valor|valore)$")
_CLOSE = (
    r"(close|closing|schluss|schlusskurs|cloture|cierre|chiusura|fechamento|slot|slotkoers|закрытие"
    r"|zamkniecie|slutkurs|kapanıs|收盘价?|收盤價?|終値|종가)"
)
_PRICES = (
    re.compile(rf"\b(adj|adjusted) ?{_CLOSE}\b|\b{_CLOSE} (adj|ajust|bereinigt)|复权收盘|調整後終値"),
    re.compile(rf"(?<!prev )(?<!previous )(?<!pre )\b{_CLOSE}\b(?! (time|date))"),
    re.compile(
        r"^(px |share |stock |unit )?(price|last|kurs|preis|zuletzt|letzter|dernier|prix|cours|precio|ultimo"
        r"|prezzo|preco|laatste|koers|цена|价格)( price| kurs| [a-z]{3})?$"
    ),
)
UNRANKED = len(_PRICES)


@lru_cache(maxsize=4096)
def names_time(header: str) -> bool:
    """`Date` and `TIME_PERIOD` do; `10 year` and `Time deposits` do not."""
    tokens = set(fold(re.split(r"(?<=\w)[:(]| \(", header)[0]).split())
    return bool(tokens & _TIME_WORDS) and tokens <= _TIME_WORDS | _TIME_FILLERS


def names_year(header: str) -> bool:
    return fold(header) in YEAR_WORDS


def names_value(header: str) -> bool:
    return _names_value(header.partition(":")[0])


def obscurity(text: str) -> int:
    """0 for words such as `Germany` or `REAL GDP`, 1 for a code such as `DEU`, 2 for one such as `v4169`."""
    return 0 if " " in text else 2 if not text or any(map(str.isdigit, text)) else int(text.isupper())


def price_rank(header: str) -> int:
    """0 for an adjusted close, 1 for a close, 2 for a price, else UNRANKED."""
    name = fold(header)
    if name.count(" ") > 3:
        # A long title is a price only if it starts as one, and goes on to explain it.
        if not name.startswith(("close ", "adj close ")):
            return UNRANKED
        name = name[: name.index("close") + 5]
    return next((rank for rank, pattern in enumerate(_PRICES) if pattern.search(name)), UNRANKED)
