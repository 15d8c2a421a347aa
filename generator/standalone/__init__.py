"""The code that is the same in every generated module. `copying.py` puts it there.

These files share one namespace in a module, so each imports all the names of those that it stands
on. They are not imported from here, since their tables exist only in a module.
"""
