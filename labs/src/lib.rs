//! Assignments, starters and a grader for compiler courses.
