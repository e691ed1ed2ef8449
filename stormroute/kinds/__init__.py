"""The kinds of scenario: gritting, flood rescue and periodic plans, with a package for each.

`interface` says what a kind provides, and `registry` lists them: code outside asks there, and never
which kind it has. The other modules are shared by the kinds. They may import `formats`, `outputs`
and the other four packages, but no kind imports another.
"""
