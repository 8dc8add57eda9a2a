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
    "lifespan ttf tbf tte futime survtime mileage kilometrage"
)
_YEARS = _set("years ans annees")
_EVENT_WORDS = _set("event events status statut state etat evenement outcome fustat")
# Headers that could also number the rows, or either count or flag units.
LOOSE = _set(
    "n nb nbre number nombre units r removed withdrawn retire retires deaths pannes "
    "defaillances"
)

# A whole header, without its unit. "start", "censor" and "survivors" need a choice.
_HEADERS = {
    "time": _set(
        "t x ti xi survival survie stop end fin exit follow_up followup suivi delai"
    ),
    "event": _set(
        "failed failure failures fail dead death died observed delta e fs f_s f_or_s "
        "is_failed defaillance defaillant panne deces decede deaths deceased "
        "dcd pannes defaillances"
    ),
    "censored": _set(
        "censored is_censored right_censored suspended suspension suspendu alive "
        "survived"
    ),
    "censor": _set("censor cens cnsr censoring censure"),
    "count": _set(
        "count counts n nb number nombre quantity qty quantite freq frequency "
        "frequence effectif effectifs number_in_state units unit_count nbre qte"
    ),
    "survivors": _set("suspensions survivors survivants at_risk a_risque"),
    "start": _set("start debut start_time tstart t0 enter last_inspected"),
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
    "start": _set("start debut tstart"),
    "left": _set("left lower gauche inferieure"),
    "right": _set("right upper droite superieure"),
    "time": _TIME_WORDS,
    "count": _set("count quantity qty quantite qte effectif"),
    "censor": _HEADERS["censor"] | _set("censored"),
    "event": _EVENT_WORDS,
}
# As in "T (°C)", "min temp" and "Frequency (Hz)".
_STRESS = re.compile(r"° ?[cf]\b|\b(?:k?hz|km/h|temp|temperature|speed|vitesse)\b")
_HOW_MANY = re.compile(r"(?:n|nb|nbre|num|number|nombre|no of) ")
_SURVIVORS = _set(
    "suspended suspensions censor censored censures risk risque surviving survivors "
    "survivants alive"
)
# Words that leave the role of a longer header as it is.
_LINKS = _set("of at in or de d du des l a en ou")
_HARMLESS = {
    "entry": _TIME_WORDS | _set("left delayed late"),
    "count": _set(
        "n nb nbre num number nombre no units unites items parts pieces patients "
        "failed failure failures deaths pannes defaillances defaillants deces"
    ),
    "event": _set(
        "f s failure fail failed death vital final last end current code indicator "
        "flag observed patient os pfs dfs defaillance panne deces"
    ),
}

TRUE = _set("1 true t yes y oui o vrai v")
FALSE = _set("0 false no n non faux")
FAILED = _set(
    "f d failed failure fail dead death died event observed exact broken defaillant "
    "defaillante defaillance panne en_panne deces decede mort morte "
    "decedee deceased dcd rupture rompu rompue casse cassee hs nok"
)
WORKING = _set(
    "s c + suspended suspension censored right_censored alive running working "
    "survived suspendu suspendue censure censuree vivant en_service vivante living ok "
    "en_marche in_service runout run_out non_rompu non_rompue lost_to_follow_up "
    "perdu_de_vue perdue_de_vue"
)
MISSING = _set("na n/a nan null none #n/a ? - . *")
TOTALS = _set(
    "total totals totaux sum somme mean average moyenne median mediane grand_total "
    "total_general subtotal sous_total"
)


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
    """What a column with this header may hold, or "" if the header does not say."""
    # The participle has one sense. The noun "censure" is used with both.
    accented = unicodedata.normalize("NFC", header).casefold()
    if re.fullmatch(r"\W*censurée?s?\W*(\(.*\))?\W*", accented):
        return "censored"
    words = phrase(header)
    each = {*re.sub(r"\btime\d\b", "time", words).split()}
    if _STRESS.search(folded(header).replace("_", " ")) and not each & (
        _TIME_WORDS - {"h", "min", "km"}
    ):
        return ""
    for role, headers in _HEADERS.items():
        if words in headers:
            return role
    if "age" in each and each & _YEARS:
        return ""  # a patient's age, far more often than a lifetime
    if _HOW_MANY.match(words) and not each & _TIME_WORDS:
        return "survivors" if each & _SURVIVORS else "count"
    return next((role for role, keys in _KEYWORDS.items() if keys & each), "")


def is_plain(header: str) -> bool:
    """False if a word may change the role, as in "smoking status" or "CD4 count"."""
    role, words = role_of(header), phrase(header)
    if role not in _HARMLESS or words in _HEADERS.get(role, ()):
        return True
    return {*words.split()} <= _KEYWORDS[role] | _HARMLESS[role] | _LINKS
