"""The English and French words that head a column or code an event."""

import re
import unicodedata
from functools import lru_cache


def _set(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


UNITS = _set(
    "h hr hrs hour hours heure heures min mins minutes s sec secs seconds secondes d j "
    "day days jour jours week weeks semaines month months mois year years ans annees "
    "cycle cycles km miles"
)
_TIME_WORDS = (UNITS - _set("s d j year")) | _set(
    "time times temps duree durees duration durations life lives lifetime lifetimes "
    "ttf tbf futime survtime mileage kilometrage"
)
_EVENT_WORDS = _set("event events status statut state etat evenement outcome fustat")
# Headers that could also number the rows, or flag a unit.
LOOSE = _set("n nb number nombre units r removed withdrawn retire retires")

# A whole header, without its unit. "start" and "censor" are roles that need a choice.
_HEADERS = {
    "time": _set("t x survival survie stop end fin exit"),
    "event": _set(
        "failed failure failures fail dead death died observed delta e fs f_s f_or_s "
        "is_failed defaillance defaillant panne deces decede"
    ),
    "censored": _set(
        "censored is_censored right_censored suspended suspension suspendu alive "
        "survived"
    ),
    "censor": _set("censor cens cnsr censoring censure"),
    "count": _set(
        "count counts n nb number nombre quantity qty quantite freq frequency "
        "frequence effectif effectifs number_of_units number_in_state nombre_d_unites "
        "units number_failed number_of_failures nombre_de_pannes"
    ),
    "start": _set("start debut start_time tstart"),
    "left": _set("left lower l from gauche inf borne_inf borne_inferieure"),
    "right": _set("right upper to droite sup borne_sup borne_superieure"),
    "removals": _set(
        "removals removal removed withdrawn withdrawals r ri r_i retraits retrait "
        "retire retires"
    ),
}
# Any one word of a longer header, tried in this order.
_KEYWORDS = {
    "": _set("date id unit unite"),
    "entry": _set("entry entree truncation troncature"),
    "start": _HEADERS["start"],
    "left": _set("left lower gauche inferieure"),
    "right": _set("right upper droite superieure"),
    "time": _TIME_WORDS,
    "count": _set("count quantity qty quantite effectif"),
    "censor": _HEADERS["censor"] | _set("censored"),
    "event": _EVENT_WORDS,
}

TRUE = _set("1 true t yes y oui o vrai v")
FALSE = _set("0 false no n non faux")
FAILED = _set(
    "f d failed failure fail dead death died event observed exact broken defaillant "
    "defaillante defaillance panne en_panne deces decede mort"
)
WORKING = _set(
    "s c + suspended suspension censored right_censored alive running working "
    "survived suspendu suspendue censure censuree vivant en_service"
)
MISSING = _set("na n/a nan null none #n/a ? - .")
TOTALS = _set("total totals totaux sum somme mean average moyenne median mediane")


def folded(text: str) -> str:
    """Without case, accents or stray spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(plain.split())


def phrase(header: str) -> str:
    """The words of a header, without what it has in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)
    text = re.sub(r"\(.*?\)|\[.*?\]", " ", folded(text)).replace("n°", "id")
    return " ".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=1024)
def role_of(header: str) -> str:
    """What a column with this header holds, or "" if the header does not say."""
    # The participle has one sense. The noun "censure" is used with both.
    accented = unicodedata.normalize("NFC", header).casefold()
    if re.fullmatch(r"\W*censurée?s?\W*(\(.*\))?\W*", accented):
        return "censored"
    # A legend such as "status (1 = censored)" overturns the usual sense.
    legend = re.findall(r"\b([01]) ?[=:] ?([a-z]+)", folded(header))
    if any(word in (WORKING if code == "1" else FAILED) for code, word in legend):
        return "censored" if phrase(header) in _HEADERS["censored"] else "censor"
    words = phrase(header)
    for role, headers in _HEADERS.items():
        if words in headers:
            return role
    return next((r for r, keys in _KEYWORDS.items() if keys & {*words.split()}), "")
