"""The words for severities and priorities, as data. A bar separates them, the worst first."""

# A column whose words all belong to one of these is numbered by it, so that a level means the same
# before and after the first report of a worse kind. The first that fits is taken.
SCALES = (
    "highest|high|medium|low|lowest",
    "critical|high|medium|low",
    "urgent|high|medium|low",
    "blocker|critical|major|minor|trivial",
    "blocker|critical|major|normal|minor|trivial|enhancement",
    "blocker|critical|high|medium|low|lowest",
    "immediate|urgent|high|normal|low",
    "catastrophic|critical|marginal|negligible",
    "critical|high|medium|low|wishlist",  # Launchpad
    "block|crash|major|minor|tweak|text|trivial|feature",  # Mantis
    "show stopper|critical|major|normal|minor",  # YouTrack
)
# These may be anything else, so only a heading makes them severities.
LETTERS = ("a|b|c|d|e", "s|a|b|c|d|e", "i|ii|iii|iv|v")
# These are level 1 even beside a scale that has no place for them.
WORST = "blocker|blocking|showstopper|show stopper|urgent|immediate|highest|critical"

# Any other mix of words is put in this order. Those of one rank are equally bad.
RANKS = (
    "blocker|blocking|block|showstopper|show stopper|catastrophic|fatal|emergency|immediate|extreme"
    "|blockierend|bloquant|bloquante|bloqueante|bloqueador|bloccante|blokkerend|blokujący"
    "|блокирующий|блокирующая|блокер|致命|致命的",
    "critical|crash|hazardous|kritisch|critique|crítico|crítica|kritiek|krytyczny|kritická|kritisk"
    "|kritik|kriittinen|kritikus|критический|критическая|критичный|критична|緊急|紧急|치명",
    "highest|very high|urgent|severe|sehr hoch|très élevée|muy alto|muito alta|molto alta",
    "high|major|serious|important|significant|schwer|majeur|majeure|grave|mayor|alto|haute|ernstig"
    "|poważny|значительный|значительная|серьезный|высокая|严重|重大|重要",
    "medium|med|normal|moderate|average|moyen|medio|moderado|moderada|middel|средняя|一般|普通",
    "low|minor|marginal|gering|leicht|mineur|mineure|faible|menor|minore|leve|bajo|baixo|basso"
    "|незначительный|незначительная|низкая|轻微|軽微",
    "lowest|very low|trivial|cosmetic|negligible|insignificant|tweak|text|kosmetisch|cosmétique"
    "|sehr niedrig|muy bajo|тривиальный|тривиальная",
    "enhancement|feature|improvement|wishlist|suggestion|informational|info",
)
# The rank of each of Jira's priorities, of Redmine's, and of Mantis's severities, in any language.
JIRA_RANKS, REDMINE_RANKS, MANTIS_RANKS = (2, 3, 4, 5, 6), (0, 2, 3, 4, 5), (0, 1, 3, 5, 6, 6, 6)
FEATURE_RANK = 7
NOT_SET = "none|null|n a|na|unspecified|undecided|undefined|unset|not set|unknown|no priority|tbd"
