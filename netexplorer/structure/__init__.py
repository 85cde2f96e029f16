"""What a set of edges says about people, groups and time. Tables, no pictures.

Everything here takes an Activity and some of its pairs, and does not know how they were chosen.
It describes them, and tests nothing: no guarantee covers a group, a ranking or a status.
"""
