//! A front end for FL, a small functional language with Hindley-Milner types.
