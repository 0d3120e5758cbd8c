# ruff: noqa: RUF001
"""The words of Redmine and Mantis in their users' languages, as data. A bar separates words.

Redmine's are those of config/locales in its version 5.0, and Mantis's of its folder lang.
What a translation leaves in English is left out.
"""

from typing import NamedTuple


class Translation(NamedTuple):
    """The headings of each field, and then words that stand in the cells."""

    created: str
    fixed: str
    other_date: str
    """When a report was last changed, or its work is to start or end."""
    kind: str
    status: str
    priority: str
    title: str
    priorities: str = ""
    """Worst first."""
    open_statuses: str = ""
    closed_statuses: str = ""
    no_fault: str = ""
    feature: str = ""
    severity: str = ""
    outcome: str = ""
    severities: str = ""
    """Worst first."""


REDMINE = {
    "ar": Translation(
        "تم الانشاء في", "", "تم التحديث|تاريخ البداية|تاريخ النهاية", "نوع بند العمل", "الحالة",
        "الأولوية", "الموضوع", "طارئ الآن|طارئ|عالي|عادي|قليل", "جديد|جاري التحميل|التغذية الراجعة",
        "الحل|مغلق", "مرفوض", "خاصية",
    ),
    "az": Translation(
        "yaradılıb", "", "yenilənib|başlanıb|yerinə yetirilmə tarixi", "treker", "status",
        "prioritet", "mövzu", "təxirsiz|təcili|yüksək|normal|aşağı",
        "yeni|i̇şlənməkdədir|əks əlaqə", "həll edilib|bağlanıb", "rədd etmə", "təkmilləşmə",
    ),
    "bg": Translation(
        "от дата", "затворена", "обновена|начална дата|крайна дата", "тракер", "състояние",
        "приоритет", "заглавие", "веднага|спешен|висок|нормален|нисък",
        "нова|изпълнение|обратна връзка", "приключена|затворена", "отхвърлена", "функционалност",
    ),
    "bs": Translation(
        "kreirano", "", "izmjenjeno|početak|završiti do", "područje aktivnosti", "status",
        "prioritet", "subjekat", "odmah|urgentno|visok|normalan|nizak",
        "novi|čeka se povratna informacija", "riješen|zatvoren", "odbijen", "nova funkcija",
    ),
    "ca": Translation(
        "creat", "tancada", "actualitzat|inici|data de venciment", "tipus d'assumpte", "estat",
        "prioritat", "tema", "immediata|urgent|alta|normal|baixa", "nou|en progrés|comentaris",
        "resolt|tancat", "rebutjat", "característica",
    ),
    "cs": Translation(
        "vytvořeno", "uzavřeno", "aktualizováno|začátek|uzavřít do", "fronta", "stav", "priorita",
        "předmět", "okamžitá|urgentní|vysoká|normální|nízká", "nový|ve vývoji|čeká se",
        "vyřešený|uzavřený", "odmítnutý", "požadavek",
    ),
    "da": Translation(
        "oprettet", "", "opdateret|start dato|deadline", "type", "status", "prioritet", "emne",
        "omgående|akut|høj|normal|lav", "ny|igangværende", "løst|lukket", "afvist", "funktion",
    ),
    "de": Translation(
        "angelegt", "geschlossen am", "aktualisiert|beginn|abgabedatum", "tracker", "status",
        "priorität", "thema", "sofort|dringend|hoch|normal|niedrig", "neu|in bearbeitung",
        "gelöst|erledigt", "abgewiesen", "",
    ),
    "el": Translation(
        "δημιουργήθηκε", "", "ενημερώθηκε|εκκίνηση|προθεσμία", "ανιχνευτής", "κατάσταση",
        "προτεραιότητα", "θέμα", "άμεση|επείγον|υψηλή|κανονική|χαμηλή", "νέα|σχόλια",
        "επιλυμένο|κλειστό", "απορριπτέο", "λειτουργίες",
    ),
    "es": Translation(
        "creado", "cerrada", "actualizado|fecha de inicio|fecha fin", "tipo", "estado", "prioridad",
        "asunto", "inmediata|urgente|alta|normal|baja", "nueva|en curso|comentarios",
        "resuelta|cerrada", "rechazada", "",
    ),
    "et": Translation(
        "loodud", "suletud kuupäeval", "uuendatud|alguskuupäev|tähtaeg", "valdkond", "olek",
        "prioriteet", "teema", "kohe vaja|täna vaja|pakiline|tavaline|aega on",
        "avatud|töös|tagasiside", "lahendatud|suletud", "tagasi lükatud", "täiendus",
    ),
    "eu": Translation(
        "sortuta", "", "eguneratuta|hasiera|amaiera data", "aztarnaria", "egoera", "lehentasuna",
        "gaia", "berehalakoa|larria|altua|normala|baxua", "berria|lanean|berrelikadura",
        "ebatzita|itxita", "baztertua", "eginbidea",
    ),
    "fa": Translation(
        "ساخته شده در", "بسته شده در", "به روزشده در|تاریخ آغاز|تاریخ سررسید", "نوع مسأله", "وضعیت",
        "اولویت", "موضوع", "بی درنگ|فوری|زیاد|معمولی|کم", "جدید|در حال انجام|بازخورد",
        "حل شده|بسته", "ردشده", "قابلیت",
    ),
    "fi": Translation(
        "luotu", "", "päivitetty|alku|määräaika", "tapahtuma", "tila", "prioriteetti", "aihe",
        "valitön|kiireellinen|korkea|normaali|matala", "uusi|palaute", "hyväksytty|suljettu",
        "hylätty", "ominaisuus",
    ),
    "fr": Translation(
        "créé", "fermé", "mis-à-jour|début|echéance", "tracker", "statut", "priorité", "sujet",
        "immédiat|urgent|haut|normal|bas", "nouveau|en cours|commentaire", "résolu|fermé", "rejeté",
        "evolution",
    ),
    "gl": Translation(
        "creado", "pechado", "actualizado|data de inicio|data fin", "tipo", "estado", "prioridade",
        "tema", "inmediata|urxente|alta|normal|baixa", "nova|en curso|comentarios",
        "resolta|pechada", "rexeitada", "",
    ),
    "he": Translation(
        "נוצר", "", "עודכן|תאריך התחלה|תאריך סיום", "סיווג", "מצב", "עדיפות", "שם נושא",
        "מידית|דחופה|גבוהה|רגילה|נמוכה", "חדש|בעבודה|משוב", "נפתר|סגור", "נדחה", "יכולת",
    ),
    "hr": Translation(
        "napravljen", "", "promijenjen|pocetak|do datuma", "tracker", "status", "prioritet",
        "predmet", "odmah|hitan|visok|redovan|nizak", "novo|povratna informacija",
        "riješeno|zatvoreno", "odbaceno", "funkcionalnost",
    ),
    # Version 5.0 leaves Closed in English here, and lezárva is the plain word for it.
    "hu": Translation(
        "létrehozva", "lezárva", "módosítva|kezdés dátuma|befejezés dátuma", "típus", "státusz",
        "prioritás", "tárgy", "azonnal|sürgős|magas|normál|alacsony", "új|folyamatban|visszajelzés",
        "megoldva|lezárt", "elutasított", "fejlesztés",
    ),
    "id": Translation(
        "dibuat", "", "diperbarui|mulai|harus selesai", "pelacak", "status", "prioritas", "perihal",
        "segera|penting|tinggi|normal|rendah", "baru|dalam proses|umpan balik", "ditutup",
        "ditolak", "fitur",
    ),
    "it": Translation(
        "creato", "chiuso", "aggiornato|inizio|scadenza", "tracker", "stato", "priorità", "oggetto",
        "immediata|urgente|alta|normale|bassa", "nuovo|in elaborazione|commenti", "risolto|chiuso",
        "rifiutato", "funzione",
    ),
    "ja": Translation(
        "作成日", "終了日", "更新日|開始日|期日", "トラッカー", "ステータス", "優先度", "題名",
        "今すぐ|急いで|高め|通常|低め", "新規|進行中|フィードバック", "解決|終了", "却下", "機能",
    ),
    "ko": Translation(
        "등록", "완료일", "변경|시작시간|완료기한", "유형", "상태", "우선순위", "제목",
        "즉시|긴급|높음|보통|낮음", "신규|진행|의견", "해결|완료", "거절", "새기능",
    ),
    "lt": Translation(
        "sukurta", "uždarytas", "atnaujintas(a)|pradėti|užbaigimo data", "pėdsekys", "būsena",
        "prioritetas", "tema", "neatidėliotinas|skubus|aukštas|normalus|žemas",
        "naujas|vykdomas|grįžtamasis ryšys", "išspręstas|uždarytas", "atmestas", "ypatybė",
    ),
    "lv": Translation(
        "izveidots", "", "atjaunots|sākuma datums|sagaidāmais datums", "trakeris", "statuss",
        "prioritāte", "temats", "tūlītēja|steidzama|augsta|normāla|zema",
        "jauns|attīstībā|atsauksmes", "atrisināts|slēgts", "noraidīts", "iezīme",
    ),
    "mk": Translation(
        "креиран", "", "ажурирано|почеток|краен рок", "tracker", "статус", "приоритет", "наслов",
        "веднаш|итно|висок|нормален|низок", "нова|во прогрес", "разрешена|затворена", "одбиена",
        "функционалност",
    ),
    "mn": Translation(
        "үүссэн", "", "өөрчилсөн|эхлэл|дуусах огноо", "чиглэл", "төлөв", "зэрэглэл", "гарчиг",
        "нэн даруй|нэн яаралтай|өндөр|хэвийн|бага", "шинэ|ахицтай", "шийдвэрлэгдсэн|хаагдсан",
        "хүлээж аваагүй", "онцлог",
    ),
    "nl": Translation(
        "aangemaakt op", "gesloten", "laatst gewijzigd op|startdatum|verwachte einddatum",
        "tracker", "status", "prioriteit", "onderwerp", "onmiddellijk|dringend|hoog|normaal|laag",
        "nieuw|in uitvoering|terugkoppeling", "opgelost|gesloten", "afgewezen", "",
    ),
    "no": Translation(
        "opprettet", "", "oppdatert|start|frist", "sakstype", "status", "prioritet", "emne",
        "omgående|haster|høy|normal|lav", "ny|pågår|tilbakemelding", "avklart|lukket", "avvist",
        "funksjon",
    ),
    "pl": Translation(
        "data utworzenia", "data zamknięcia", "data modyfikacji|data rozpoczęcia|data oddania",
        "typ zagadnienia", "status", "priorytet", "temat",
        "natychmiastowy|pilny|wysoki|normalny|niski", "nowy|w toku|odpowiedź",
        "rozwiązany|zamknięty", "odrzucony", "",
    ),
    "pt-BR": Translation(
        "criado em", "concluído", "alterado em|início|data prevista", "tipo", "situação",
        "prioridade", "título", "imediata|urgente|alta|normal|baixa", "nova|em andamento",
        "resolvida|fechada", "rejeitada", "funcionalidade",
    ),
    "pt": Translation(
        "criado", "fechado", "alterado|data de início|data de fim", "tipo", "estado", "prioridade",
        "assunto", "imediata|urgente|alta|normal|baixa", "novo|em curso", "resolvido|fechado",
        "rejeitado", "funcionalidade",
    ),
    "ro": Translation(
        "creat la", "", "actualizat la|data începerii|data finalizării", "tip de tichet", "stare",
        "prioritate", "subiect", "imediată|urgentă|mare|normală|mică", "nou|așteaptă reacții",
        "rezolvat|închis", "respins", "funcție",
    ),
    "ru": Translation(
        "создано", "закрыта", "обновлено|дата начала|срок завершения", "трекер", "статус",
        "приоритет", "тема", "немедленный|срочный|высокий|нормальный|низкий",
        "новая|в работе|нужен отклик", "решена|закрыта", "отклонена", "улучшение",
    ),
    "sk": Translation(
        "vytvorené", "uzavreté", "aktualizované|počiatočný dátum|odovzdať do", "front", "stav",
        "priorita", "predmet", "okamžitá|urgentná|vysoká|normálna|nízká",
        "nová|rozpracovaná|čaká na odsúhlasenie", "vyriešená|uzavretá", "odmietnutá",
        "funkcionalita",
    ),
    "sl": Translation(
        "ustvarjen", "", "posodobljeno|začetek|do datuma", "vrsta zahtevka", "status", "prioriteta",
        "tema", "takojšnje ukrepanje|urgentna|visoka|običajna|nizka",
        "nov|v teku|povratna informacija", "rešen|zaključen", "zavrnjen", "funkcija",
    ),
    "sq": Translation(
        "krijuar më", "mbyllur më", "përditësuar më|datë fillimi|datë skadimi", "ndjekës",
        "gjendje", "përparësi", "subjekt", "imediate|urgjente|e lartë|normale|e ulët",
        "e re|në ecuri|përshtypje", "e zgjidhur|e mbyllur", "e hedhur tej", "veçori",
    ),
    "sr-YU": Translation(
        "kreirano", "", "ažurirano|početak|krajnji rok", "praćenje", "status", "prioritet",
        "predmet", "neposredno|hitno|visok|normalan|nizak", "novo|u toku|povratna informacija",
        "rešeno|zatvoreno", "odbijeno", "funkcionalnost",
    ),
    "sr": Translation(
        "креирано", "", "ажурирано|почетак|крајњи рок", "праћење", "статус", "приоритет", "предмет",
        "непосредно|хитно|висок|нормалан|низак", "ново|у току|повратна информација",
        "решено|затворено", "одбијено", "функционалност",
    ),
    "sv": Translation(
        "skapad", "stängd", "uppdaterad|startdatum|deadline", "ärendetyp", "status", "prioritet",
        "ämne", "omedelbar|brådskande|hög|normal|låg", "ny|pågår|återkoppling", "löst|stängd",
        "avslagen", "funktionalitet",
    ),
    "th": Translation(
        "สร้าง", "", "ปรับปรุง|เริ่ม|วันครบกำหนด", "การติดตาม", "สถานะ", "ความสำคัญ", "เรื่อง",
        "ด่วนมาก|เร่งด่วน|สูง|ปกติ|ต่ำ", "เกิดขึ้น|รอคำตอบ", "ดำเนินการ|จบ", "ยกเลิก", "ลักษณะเด่น",
    ),
    "tr": Translation(
        "oluşturulma", "kapanış tarihi", "güncellenme|başlangıç tarihi|bitiş tarihi", "i̇ş tipi",
        "durum", "öncelik", "konu", "derhal|acil|yüksek|normal|düşük",
        "yeni|yapılıyor|geribildirim", "çözüldü|kapatıldı", "reddedildi", "özellik",
    ),
    "uk": Translation(
        "створено", "закрито", "оновлено|початок|дата виконання", "координатор", "статус",
        "пріоритет", "тема", "негайний|терміновий|високий|нормальний|низький",
        "новий|в процесі|зворотний зв'язок", "вирішено|зачинено", "відмовлено", "властивість",
    ),
    "vi": Translation(
        "tạo", "đã đóng", "cập nhật|bắt đầu|hết hạn", "kiểu vấn đề", "trạng thái", "mức ưu tiên",
        "chủ đề", "", "mới|đang tiến hành|phản hồi", "đã được giải quyết|đã đóng", "từ chối",
        "tính năng",
    ),
    "zh-TW": Translation(
        "建立日期", "結束日期", "更新日期|開始日期|完成日期", "追蹤標籤", "狀態", "優先權", "主旨",
        "急|速|高|正常|低", "新建立|實作中|已回應", "已解決|已結束", "已拒絕", "功能",
    ),
    "zh": Translation(
        "创建于", "结束日期", "更新于|开始日期|计划完成日期", "跟踪", "状态", "优先级", "主题",
        "立刻|紧急|高|普通|低", "新建|进行中|反馈", "已解决|已关闭", "已拒绝", "功能",
    ),
}  # fmt: skip

# Mantis keeps no date of a fix, and has no types of report.
MANTIS = {
    "de": Translation(
        "meldungsdatum", "", "zuletzt aktualisiert|fälligkeitsdatum", "", "status", "priorität",
        "zusammenfassung", "sofort|dringend|hoch|normal|niedrig",
        "neu|rückmeldung|anerkannt|bestätigt|zugewiesen", "erledigt|geschlossen",
        "doppelt|keine änderung notwendig", "feature-wunsch", "schweregrad", "lösung",
        "blocker|absturz|schwerer fehler|kleinerer fehler|unschönheit|fehler im text|trivial",
    ),
    "es": Translation(
        "fecha de envío", "", "última modificación", "", "estado", "prioridad", "resumen",
        "inmediata|urgente|alta|normal|baja",
        "nueva|se necesitan más datos|aceptada|confirmada|asignada", "resuelta|cerrada",
        "no es una incidencia|no se arreglará", "funcionalidad", "severidad", "resolución",
        "bloqueo|fallo|mayor|menor|ajuste|texto|trivial",
    ),
    "fr": Translation(
        "date de soumission", "", "dernière mise à jour|date d'échéance", "", "état", "priorité",
        "résumé", "immédiate|urgente|élevée|normale|basse",
        "nouveau|retour d'informations|accepté|confirmé|affecté", "traité|fermé",
        "pas une anomalie", "fonctionnalité", "sévérité", "résolution",
        "bloquant|critique|majeur|mineur|cosmétique|texte|simple",
    ),
    "it": Translation(
        "inserita il", "", "ultimo aggiornamento|data di scadenza", "", "stato", "priorità",
        "riassunto", "immediata|urgente|alta|normale|bassa",
        "nuova|da discutere|riconosciuta|confermata|assegnata", "risolta|chiusa",
        "incapace di riprodurla|non è una anomalia|non verrà corretta", "nuova funzionalità",
        "gravità", "motivazione", "blocco|crash|maggiore|minore|ritocco|ortografia|banale",
    ),
    "ja": Translation(
        "登録日", "", "最終更新日", "", "状態", "優先度", "概要", "即時|緊急|高|中|低",
        "新規|フィードバック|内容確認済|再現済|担当者決定", "解決済|完了", "二重登録|修正不要",
        "要望", "重要度", "解決状況", "システム停止|クラッシュ|メジャー|マイナー|微調整|表示|些細",
    ),
    "pt-BR": Translation(
        "data de envio", "", "última atualização|data limite", "", "estado", "prioridade",
        "resumo", severity="gravidade", outcome="resolução",
    ),
    "ru": Translation(
        "создан", "", "изменен", "", "состояние", "приоритет", "тема",
        "неотложный|срочный|высокий|обычный|низкий",
        "новая|обратная связь|рассматривается|подтверждена|назначена", "решена|закрыта",
        "не удаётся воспроизвести|повтор|изменения не нужны|отказ в исправлении", "нововведение",
        "влияние", "решение",
        "блокирующее|критическое|большое|малое|настройка|текст/опечатка|пустяк",
    ),
    "zh": Translation(
        "报告日期", "", "最后更新|到期日", "", "状态", "优先级", "摘要", "非常紧急|紧急|高|中|低",
        "新建|反馈|认可|已确认|已分配", "已解决|已关闭", "不必改|不做修改", "新功能", "严重性",
        "处理状况", "宕机|崩溃|很严重|小错误|小调整|文字|细节",
    ),
}  # fmt: skip
