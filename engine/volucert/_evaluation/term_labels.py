"""The words for the engine's own terms."""

from .._ground.messages import say

VERDICTS = {
    "pass": say("Pass"),
    "conditional_pass": say("Conditional pass"),
    "inconclusive": say("Inconclusive"),
    "conditional_fail": say("Conditional fail"),
    "fail": say("Fail"),
    "not_assessed": say("Not assessed"),
}
YES_OR_NO = {True: say("yes"), False: say("no")}
STAGES = {"as_found": say("As found"), "as_left": say("As left")}
STAGES_IN_A_SENTENCE = {"as_found": say("as found"), "as_left": say("as left")}
STATUSES = {"met": say("met"), "not_met": say("not met"), "unknown": say("not recorded")}
SEVERITIES = {"required": say("required"), "advisory": say("advisory")}
GRADES = {
    "primary": say("primary source"),
    "secondary": say("secondary source"),
    "unconfirmed": say("unconfirmed"),
    "own": say("author's own choice"),
}
DISTRIBUTIONS = {
    "normal": say("normal"),
    "t": say("Student's t"),
    "rectangular": say("rectangular"),
    "triangular": say("triangular"),
    "arcsine": say("arcsine"),
}
DECISION_RULES = {
    "simple": say("Simple acceptance"),
    "guarded": say("Guarded acceptance"),
    "non_binary": say("Non-binary, with a guard band"),
}
