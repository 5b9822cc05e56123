//! A front end for Oat, the language of Steve Zdancewic's compilers course.
