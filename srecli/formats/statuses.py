"""The statuses that trackers give a report, as data: which are open, and which closed.

They are written as `tables.vocabulary.plain` gives them, and a bar separates alternatives.
"""

OPEN = (
    "open|opened|new|re ?opened|re ?open|active|to ?do|backlog|(?:needs )?triage|triaged|untriaged"
    "|unconfirmed|confirmed|acknowledged|accepted|approved|assigned|committed|proposed|submitted"
    "|in ?progress|doing|started|unstarted|(?:in |under |code )?review|in (?:development|analysis)"
    "|selected for development|patch available|investigating|feedback|need ?info|incomplete|blocked"
    "|on hold|pending|waiting.*|deferred|postponed|unresolved|not fixed|unfixed"
    # German, French, Spanish and Portuguese, Italian, Dutch, Polish, Russian, Japanese, Chinese.
    "|offen|neu|in (?:arbeit|bearbeitung)|(?:erneut |wieder ?)(?:ge|er)öffnet|zu erledigen"
    "|ouverte?|nouveau|en cours|rouverte?|à faire"
    "|abiert[ao]|nuev[ao]|en (?:curso|progreso)|reabiert[ao]|por hacer"
    "|abert[ao]|nov[ao]|em andamento|reabert[ao]|a fazer"
    "|apert[ao]|nuov[ao]|in corso|riapert[ao]|da fare|nieuw|in behandeling|heropend"
    "|otwart[eya]|now[eya]|w toku|do zrobienia|открыта?|новая|в работе|переоткрыта?"
    "|新規|オープン|進行中|未対応|処理中|再オープン|新建|打开|进行中|处理中|待办|重新打开"
)
CLOSED = (
    "closed|done|resolved|fixed|verified|completed?|released|fix (?:released|committed)|merged"
    "|removed|archived|corrected"
    "|geschlossen|erledigt|gelöst|fertig|behoben|fermée?|résolue?|terminée?"
    "|cerrad[ao]|resuelt[ao]|finalizad[ao]|listo|fechad[ao]|resolvid[ao]|concluíd[ao]"
    "|chius[ao]|risolt[ao]|completat[ao]|gesloten|opgelost|gereed"
    "|zamknięt[eya]|rozwiązan[eya]|gotowe|закрыта?|решена?|готово"
    "|終了|完了|解決|解決済み|クローズ|已关闭|已解决|完成"
)
