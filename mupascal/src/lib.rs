//! A front end for muPascal and picoPascal, the Oxford Compilers course's languages.
