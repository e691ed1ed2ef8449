"""Reading and writing files. It imports only `scenario` and `errors`, and neither numpy nor numba.

A reader takes its text from `text`, keeps to `limits`, and is listed in `reading`.
"""
