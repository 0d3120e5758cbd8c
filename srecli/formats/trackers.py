"""What is known of bug trackers and their languages, as data. The stages share it.

Headings are written as `tables.vocabulary.plain` gives them: in lower case, with one blank between
words and no punctuation. Accents may stay. A bar separates alternatives.
"""

from typing import NamedTuple


class Tracker(NamedTuple):
    name: str
    """The layout's name in the output."""
    marks: str
    """The headings by which it is known. Those joined by + must all be there."""
    caps: tuple[int, ...] = ()
    """The numbers of rows at which it cuts a CSV export off."""
    page_sizes: tuple[int, ...] = ()
    """The same for JSON and XML."""


class Language(NamedTuple):
    """The headings of each field, and then words that stand in the cells."""

    created: str
    fixed: str
    jira_key: str
    kind: str
    outcome: str
    status: str
    priority: str
    severity: str
    title: str
    version: str
    priorities: str = ""
    """Jira's five, worst first."""
    no_fault: str = ""


# The first that fits is taken.
TRACKERS = (
    Tracker("gitlab", "iid|issue id+created at", page_sizes=(20, 100)),
    Tracker("jira", "issue key|issue type|issuetype|key+link+created",
            (1000, 10_000), (50, 100, 1000)),
    # Red Hat's Bugzilla gives 20 bugs unless asked for more, and 1,000 at most.
    Tracker("bugzilla", "bug id+product|opendate|creation time+product|creation time+resolution",
            (20, 500, 1000, 10_000), (20, 500, 1000, 10_000)),
    Tracker("bugzilla", "bug id", (500, 1000, 10_000), (20, 500, 1000, 10_000)),
    Tracker("youtrack", "id readable|number in project",
            page_sizes=(42, 50, 100, 1000, 3500)),
    Tracker("launchpad", "bug link+date created", page_sizes=(50, 75, 300)),
    Tracker("azure-devops", "work item type", (20_000,), (200, 1000)),
    Tracker("redmine", "tracker+status", (500,), (25, 100)),
    Tracker("linear", "id+team+title+created|identifier+created at", (250, 2000), (50, 250)),
    Tracker("github", "created at", (30, 100, 1000), (30, 50, 100, 200, 500, 1000, 2000, 5000)),
    Tracker("ieee-1633", "failure date"),
)  # fmt: skip
ANY_TRACKER = Tracker("tracker", "", (500, 1000), (30, 42, 50, 100, 1000))

_WHEN = r"(?: ?(?:date|time|timestamp|ts|at|on|utc))*"


def _dated(words: str) -> str:
    return rf"(?:date |date of )?(?:{words}){_WHEN}"


# English headings vary too much to list, so these are patterns.
ENGLISH = {
    "failed": rf"(?:failure|occurrence)(?: date| datetime){_WHEN}|date of (?:failure|occurrence)",
    "detected": _dated("found|detected|detection|discovered|discovery|occurred"),
    "created": _dated(
        "(?:sys )?created|creation|create|opened|open|reported|report|submitted|raised|logged"
    ),
    "fixed": _dated(
        "(?:cf )?(?:last )?resolved|resolution|closed|close|closing|fixed|fix|corrected"
        "|correction|completed|canceled"
    ),
    "date": "(?:test )?(?:date|day|timestamp|datetime|date time|time|when)"
    "|datum|fecha|data|дата|日付|日期|날짜",
    "time of day": "(?:failure )?time|time of (?:day|failure)|uhrzeit|heure|hora",
    "id": "(?:issue|work item) (?:key|id)|number|id|iid|key|identifier|#|id readable|bug link"
    "|(?:defect|bug|issue|incident|problem|ticket|fault|report) (?:id|no|nr|number|key|ref|#)"
    "|problem report id(?:entification)?",
    "coded": "problem report id(?:entification)?",
    "pull request": "(?:is )?pull request",
    "address": "(?:html |web )?url",
    "kind": "issue type|work item type|work type|type|issuetype|tracker",
    "labels": "labels",
    "outcome": "resolution|(?:state |resolved )?reason",
    "status": "(?:bug )?status|state",
    "status category": "(?:status|state) (?:category|type)",
    "severity": r"(?:\w+ ){0,3}(?:severity|sev)(?: level| class)?",
    "priority": r"(?:\w+ )?priority(?: label)?",
    "title": "summary|title|subject|short desc",
    "version": r".*\b(?:versions?|milestones?|sprints?|iterations?|releases?)\b.*",
}
# A heading with one of these words anywhere in it. It chooses only among columns that fit.
LIKELY = {
    "likely found": r"\b(?:found|detect\w*|discover\w*|identified|observed|noticed|occurr?\w*"
    r"|first seen|creat\w*|open|opened|report|reported|submi\w+|raised|logged|filed|entered)\b",
    "likely fixed": r"\b(?:resolved|resolution|close|closed|closure|closing|fix|fixed|corrected"
    r"|completed|completion|solved|repaired|done)\b",
    "likely status": r"\b(?:status|state)$",
    "likely severity": r"\b(?:severity|sev|criticality)\b",
    "likely priority": r"\b(?:priority|prio|importance|impact|urgency)\b",
}
# The dates under such a heading are neither when a failure was found nor when it was fixed.
OTHER_DATE = (
    r"\b(?:due|deadline|target|plan|planned|expected|estimated|eta|scheduled|updated?|changed\w*"
    r"|modified|edited|viewed|assigned|re ?opened|exported|printed|delta ts|last change"
    r"|(?:build|release|sprint|review)(?: start| end)? date|date of (?:build|release))\b"
)
NO_FAULT = (
    "duplicate|invalid|not a (?:bug|problem|defect|issue)|notabug|(?:as|by) design|as intended"
    "|works ?for ?me|(?:cannot|can t|could not|unable to|no|not) ?repro|irreproducible|won ?t ?do"
    "|won ?t ?fix|not planned|rejected|declined|cancell?ed|obsolete"
)

LANGUAGES = {
    "de": Language(
        "erstellt|erstellt am|erstellungsdatum|angelegt|gemeldet|gemeldet am",
        "erledigt|gelöst|geschlossen|geschlossen am|abgeschlossen am|lösungsdatum",
        "vorgangsschlüssel", "vorgangstyp", "lösung", "status", "priorität", "schweregrad",
        "zusammenfassung|thema", "version|meilenstein",
        "höchste|hoch|mittel|niedrig|niedrigste",
        "duplikat|nicht reproduzierbar|wird nicht|abgewiesen|abgelehnt|kein fehler",
    ),
    "es": Language(
        "creada|creado|creación|fecha de creación", "resuelta|resuelto|cerrada|fecha de resolución",
        "clave de incidencia|clave de la incidencia", "tipo de incidencia|tipo", "resolución",
        "estado", "prioridad", "severidad|gravedad", "resumen|asunto", "versión|hito",
        "muy alta|alta|media|baja|muy baja", "duplicad|no se puede reproducir|no se hará|rechazad",
    ),
    "fr": Language(
        "création|créé|créée|créé le|date de création",
        "résolu|résolue|résolution|fermé|date de résolution",
        "clé de ticket|clé de demande|clé du ticket", "type de ticket|type de demande",
        "résolution", "état|statut", "priorité", "sévérité|gravité", "résumé|sujet",
        "version|jalon", "la plus élevée|élevée|moyenne|basse|la plus basse",
        "doublon|impossible à reproduire|non reproductible|ne sera pas|rejeté",
    ),
    "pt": Language(
        "criado|criada|criado em|data de criação",
        "resolvido|resolvida|concluído|data de resolução",
        "chave da item|chave do item|chave do problema", "tipo de item|tipo de problema",
        "resolução", "situação", "prioridade", "severidade|gravidade", "resumo|título",
        "versão|versões", "mais alta|alta|média|baixa|mais baixa",
        "duplicad|não é possível reproduzir|não será|rejeitad",
    ),
    "it": Language(
        "creati|creato|creata|data di creazione", "risolti|risolto|risolta|chiuso",
        "chiave ticket|chiave segnalazione", "tipo ticket|tipo segnalazione", "risoluzione",
        "stato", "priorità", "gravità", "riepilogo|oggetto", "version",
        "massima|alta|media|bassa|minima", "duplicat|non riproducibile|rifiutat",
    ),
    "nl": Language(
        "aangemaakt|gemaakt", "opgelost|gesloten", "issuesleutel|issuecode", "issuetype",
        "oplossing", "status", "prioriteit", "ernst", "samenvatting|onderwerp", "versie",
        "hoogste|hoog|gemiddeld|laag|laagste", "duplicaat|niet reproduceerbaar|afgewezen",
    ),
    "pl": Language(
        "utworzono|utworzone|utworzony|data utworzenia", "rozwiązano|rozwiązane|data zamknięcia",
        "klucz zgłoszenia", "typ zgłoszenia", "rozwiązanie", "status", "priorytet", "ważność",
        "podsumowanie|temat", "wersj", "najwyższy|wysoki|średni|niski|najniższy",
        "duplikat|nie można odtworzyć|odrzucon",
    ),
    "cs": Language(
        "vytvořeno", "vyřešeno|uzavřeno", "klíč požadavku", "typ požadavku", "řešení", "stav",
        "priorita", "závažnost", "souhrn|předmět", "verze", no_fault="duplicit|odmítnut",
    ),
    "sv": Language(
        "skapad|skapat", "löst|stängd", "ärendenyckel", "ärendetyp", "lösning", "status",
        "prioritet", "allvarlighetsgrad", "sammanfattning|ämne", "version", no_fault="dubblett",
    ),
    "da": Language(
        "oprettet|opprettet", "løst|lukket", "sagsnøgle|saksnøkkel", "sagstype|sakstype",
        "løsning", "status", "prioritet", "alvorlighed|alvorlighetsgrad", "resumé|sammendrag",
        "versjon", no_fault="dublet|duplikat",
    ),
    "fi": Language(
        "luotu", "ratkaistu|suljettu", "asian avain", "asian tyyppi", "ratkaisu", "tila",
        "prioriteetti", "vakavuus", "yhteenveto|aihe", "versiot", no_fault="kaksoiskappale",
    ),
    "hu": Language(
        "létrehozva", "megoldva|lezárva", "ügykulcs", "ügytípus", "megoldás", "állapot|státusz",
        "prioritás", "súlyosság", "összefoglaló|tárgy", "verzió", no_fault="duplikátum",
    ),
    "tr": Language(
        "oluşturuldu|oluşturulma tarihi|oluşturma tarihi", "çözüldü|çözüm tarihi",
        "kay\u0131t anahtar\u0131", "kay\u0131t türü", "çözüm", "durum", "öncelik",
        "önem derecesi", "özet|konu", "sürüm", no_fault="mükerrer",
    ),
    "uk": Language(
        "створено|дата створення", "вирішено|закрито", "ключ завдання", "тип завдання", "рішення",
        "статус", "пріоритет", "серйозність", "тема|резюме", "версі", no_fault="дублікат",
    ),
    "ru": Language(
        "создано|создана|создан|дата создания", "решено|дата решения|закрыта",
        "ключ проблемы|ключ задачи|ключ запроса", "тип задачи|тип запроса", "решение", "статус",
        "приоритет", "серьезность|важность", "тема|резюме", "верси",
        "наивысший|высокий|средний|низкий|самый низкий", "дубликат|не воспроизводится|отклонен",
    ),
    "ja": Language(
        "作成日|作成日時|登録日|起票日|発生日|発見日", "解決日|解決済み|終了日|完了日",
        "課題キー", "課題タイプ|トラッカー|種別", "解決状況", "ステータス|状態",
        "優先度", "重要度|重大度",
        "要約|題名|件名", "バージョン|マイルストーン|スプリント", "最高|高|中|低|最低",
        "重複|再現不可|再現しない|対応しない|却下",
    ),
    "zh": Language(
        "创建日期|创建时间|已创建|创建于|已建立|建立日期|建立時間",
        "已解决|解决日期|解决时间|关闭日期|已解決|解決日期",
        "问题关键字|事务密钥", "问题类型|事务类型", "解决结果|解决方案", "状态",
        "优先级", "严重程度",
        "概要|摘要|主题", "版本|里程碑", "最高|高|中|低|最低", "重复|无法重现|不予解决|已拒绝",
    ),
    "ko": Language(
        "생성일|만듦|생성됨", "해결일|해결됨", "이슈 키", "이슈 유형", "해결책|해결", "상태",
        "우선순위|우선 순위", "심각도", "요약|제목", "버전|스프린트", no_fault="중복|재현 불가",
    ),
}  # fmt: skip
FEATURE = (
    "enhancement|(?:new )?feature(?: request)?|improvement|wishlist|suggestion|change request|story"
)
