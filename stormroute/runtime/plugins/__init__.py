"""Users' own planners and strategies: finding their code, asking it, and checking its answers.

Code is named only by the caller, a flag or a variable. Files and messages hold a label, which
loads nothing. The types that users see are gathered in `stormroute.plugins`.
"""
